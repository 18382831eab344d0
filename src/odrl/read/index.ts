import { DEFAULT_LIMITS } from '../../model/limits.js';
import type { Policy } from '../../model/policy.js';
import { OdrlError } from '../../model/problem.js';
import type { Reading } from '../../model/reading.js';
import type { DocumentSource, Graph, GraphNode } from '../graph/graph.js';
import { parseDocument } from '../graph/parse.js';
import { choosePolicy, selectPolicies } from './choose-policy.js';
import { describePolicy, indexPolicies, type FoundPolicy } from './find-policies.js';
import { Lineage } from './inheritance.js';
import { quote } from './messages.js';
import { Names } from './names.js';
import type { ReadOptions, ReadOutcome, ReadPolicy } from './options.js';
import { invalid, Session } from './session.js';

export { readEvent } from './event.js';
export { Names, type Position } from './names.js';
export type { ReadOptions, ReadOutcome, ReadPolicy } from './options.js';
export { plainValue, readsAsItself } from './plain-text.js';

// Many policies can share one huge part. Once a document has used its allowance, only small ones pass.
const LARGE_POLICIES_PER_DOCUMENT = 5;
const SMALL_POLICY = 500;

/** The one policy of a document, or the one that `options.uid` picks. */
export async function readPolicy(
  source: DocumentSource,
  options: ReadOptions,
): Promise<ReadPolicy> {
  const graph = await parseDocument(source, options);
  return read(graph, choosePolicy(graph, options.uid), options);
}

/**
 * Every policy of a document, each on its own: a bad one costs the others nothing. Only a fault of
 * the whole document, such as bad syntax or no policy at all, is thrown.
 */
export async function readPolicies(
  source: DocumentSource,
  options: ReadOptions,
): Promise<ReadOutcome[]> {
  const graph = await parseDocument(source, options);
  const outcomes: ReadOutcome[] = [];
  const { expandedNodes } = { ...DEFAULT_LIMITS, ...options.limits };
  let allowance = expandedNodes * LARGE_POLICIES_PER_DOCUMENT;
  for (const [position, found] of selectPolicies(graph, options.uid).entries()) {
    const place = found.uid === undefined ? { position } : { uid: found.uid, position };
    const limit = Math.min(expandedNodes, Math.max(allowance, SMALL_POLICY));
    const session = startSession(graph, {
      ...options,
      limits: { ...options.limits, expandedNodes: limit },
    });
    try {
      outcomes.push({ ...place, read: await read(graph, found, options, session) });
    } catch (error) {
      if (!(error instanceof OdrlError) || error.code === 'UNAVAILABLE') throw error;
      outcomes.push({ ...place, error });
    }
    allowance -= session.nodes;
  }
  return outcomes;
}

/** The policy at a node of a graph, or the one that the node refers to. */
export async function readPolicyNode(
  graph: Graph,
  node: GraphNode,
  options: ReadOptions,
): Promise<ReadPolicy> {
  const { byName, descriptions } = indexPolicies(graph);
  if (node.id === undefined || node.properties.size > 0) {
    return read(graph, describePolicy(descriptions, node), options);
  }
  const matches = byName.get(node.id) ?? [];
  if (matches.length > 1) {
    const message = `${matches.length} policies have the id ${quote(node.id)}, so it is unclear which is meant.`;
    throw invalid(message, node.path ?? '');
  }
  const described = matches[0]?.node ?? graph.descriptions.get(node.id)?.[0];
  if (!described)
    throw invalid(`The policy ${quote(node.id)} is named but not described.`, node.path ?? '');
  return read(graph, describePolicy(descriptions, described), options);
}

function startSession(graph: Graph, { reading, limits }: ReadOptions): Session {
  const { descriptions } = indexPolicies(graph);
  const names = new Names(reading.aliases);
  return new Session(
    descriptions,
    names,
    { ...DEFAULT_LIMITS, ...limits },
    graph.format === 'JSON_LD',
  );
}

async function read(
  graph: Graph,
  found: FoundPolicy,
  options: ReadOptions,
  session = startSession(graph, options),
): Promise<ReadPolicy> {
  const index = indexPolicies(graph);
  const lineage = new Lineage(session, index, options.findParent);
  const policy = await lineage.read(found);
  if (index.attached.has(found.node.id ?? found.node)) reportAttachment(session, found, policy);
  return {
    policy,
    reading: resolveReading(options.reading, session.names, found.description.prefixes),
    warnings: [...graph.warnings, ...index.warnings, ...session.warnings],
    parents: Object.fromEntries(lineage.supplied),
  };
}

/** An offer means the same under whichever dataset it is listed, so that it can be matched. */
function reportAttachment(session: Session, { node }: FoundPolicy, policy: Policy): void {
  const rules = [...policy.permissions, ...policy.prohibitions];
  if (rules.every(({ targets }) => targets.length > 0)) return;
  const message =
    'The asset that has this policy is not read as its target. Rules without a target cover any.';
  session.warn('IGNORED_PROPERTY', message, node.path ?? '');
}

function resolveReading(
  reading: Reading,
  names: Names,
  prefixes: ReadonlyMap<string, string>,
): Reading {
  const resolved = reading.multiValued.map(
    (name) => names.resolve(name, 'leftOperand', prefixes).name,
  );
  return { ...reading, multiValued: [...new Set(resolved)].sort() };
}
