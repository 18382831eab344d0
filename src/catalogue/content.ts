import { createHash } from 'node:crypto';
import { Budget } from '../engine/budget.js';
import { normalise } from '../engine/normalise.js';
import type { Limits } from '../model/limits.js';
import { OdrlError, type Problem } from '../model/problem.js';
import { parseDocument } from '../odrl/graph/parse.js';
import { readPolicyNode, type ReadOptions } from '../odrl/read/index.js';
import { isObject, writeJson, type JsonObject } from '../odrl/syntax/json-value.js';
import { remarksOf } from './remarks.js';
import type { OfferContent } from './types.js';

/** Reads and normalises the stand-alone document of an offer, given without the offer's id. */
export async function readContent(
  document: JsonObject,
  options: ReadOptions & { readonly limits: Limits },
  catalogueWarnings: readonly Problem[],
): Promise<OfferContent> {
  const graph = await parseDocument(document, { ...options, format: 'JSON_LD' });
  const node = graph.roots[0];
  if (!node) throw new OdrlError('INVALID_POLICY', 'The offer is an empty object.');
  const { policy, reading, parents, warnings } = await readPolicyNode(graph, node, options);
  const normal = normalise(policy, reading, new Budget(options.limits.engineWork));
  return {
    hash: createHash('sha256')
      .update(writeJson(withSortedKeys(document)))
      .digest('hex'),
    policy,
    reading,
    parents,
    normal,
    remarks: remarksOf(node),
    warnings: [...catalogueWarnings, ...warnings, ...normal.warnings],
  };
}

function withSortedKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withSortedKeys);
  if (!isObject(value)) return value;
  const keys = Object.keys(value).sort();
  return Object.fromEntries(keys.map((key) => [key, withSortedKeys(value[key])]));
}
