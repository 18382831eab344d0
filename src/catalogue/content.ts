import { Budget } from '../engine/index.js';
import { OdrlError, type Document, type Limits, type Problem } from '../model/index.js';
import {
  isObject,
  normaliseRead,
  parseDocument,
  readPolicyNode,
  writeJson,
  type JsonObject,
  type ReadOptions,
  type ReadPolicy,
} from '../odrl/index.js';
import { sha256 } from '../values/index.js';
import type { OfferContent } from './types.js';
import { nameUnder } from './vocabulary.js';

/** Reads a stand-alone document as its import did: its root is the policy, whatever else it holds. */
export async function readOffer(document: Document, options: ReadOptions): Promise<ReadPolicy> {
  const { graph, node } = await parseOffer(document, options);
  return readPolicyNode(graph, node, options);
}

async function parseOffer(document: Document, options: ReadOptions) {
  const graph = await parseDocument(document, { ...options, format: 'JSON_LD' });
  const node = graph.roots[0];
  if (!node) throw new OdrlError('INVALID_POLICY', 'The offer is an empty object.');
  return { graph, node };
}

/** Reads and normalises the stand-alone document of an offer, given without the offer's id. */
export async function readContent(
  document: JsonObject,
  options: ReadOptions & { readonly limits: Limits },
  catalogueWarnings: readonly Problem[],
): Promise<OfferContent> {
  const { graph, node } = await parseOffer(document, options);
  const read = await readPolicyNode(graph, node, options);
  const { policy, spelt, reading, parents, written, catenaXNames } = read;
  const warnings = [...catalogueWarnings, ...read.warnings];
  const normal = normaliseRead({ ...read, warnings }, new Budget(options.limits.engineWork));
  return {
    hash: hashOf(document),
    policy,
    spelt,
    reading,
    parents,
    written,
    catenaXNames,
    normal,
    consumer: nameUnder(node, 'consumerId'),
  };
}

export const hashOf = (json: unknown): string => sha256(writeJson(withSortedKeys(json)));

function withSortedKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withSortedKeys);
  if (!isObject(value)) return value;
  const keys = Object.keys(value).sort();
  return Object.fromEntries(keys.map((key) => [key, withSortedKeys(value[key])]));
}
