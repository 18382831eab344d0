import { listsMembers, normalise, type Budget, type NormalPolicy } from '../../engine/index.js';
import {
  ASSIGNEE,
  completeLimits,
  dialectOf,
  longName,
  NamesInUse,
  typedName,
  OdrlError,
  TARGET,
  type DocumentSource,
  type Policy,
  type Reading,
} from '../../model/index.js';
import { once } from '../../values/index.js';
import { asOffer, dialectWarnings, mayDifferInEdc } from '../dialect/index.js';
import type { Graph, GraphNode } from '../graph/graph.js';
import { Documents } from './documents.js';
import {
  describePolicy,
  sharedIndexOf,
  type FoundPolicy,
  type PolicyIndex,
} from './find-policies.js';
import { Lineage } from './inheritance.js';
import { reportLinks } from './links.js';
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
  const documents = await Documents.open(source, options);
  return documents.read(documents.choose(), read);
}

/**
 * Every policy of a document, each on its own: a bad one costs the others nothing. Only a fault of
 * the whole document, such as bad syntax or no policy at all, is thrown.
 */
export async function readPolicies(
  source: DocumentSource,
  options: ReadOptions,
): Promise<ReadOutcome[]> {
  const documents = await Documents.open(source, options);
  const outcomes: ReadOutcome[] = [];
  const limits = completeLimits(options.limits);
  const { expandedNodes } = limits;
  let allowance = expandedNodes * LARGE_POLICIES_PER_DOCUMENT;
  for (const [position, found] of documents.select().entries()) {
    if (found instanceof OdrlError) {
      outcomes.push({ position, error: found });
      continue;
    }
    const { uid } = found;
    const limit = Math.min(expandedNodes, Math.max(allowance, SMALL_POLICY));
    const own = limit < expandedNodes ? { ...limits, expandedNodes: limit } : limits;
    const session = startSession(documents.indexOf(found), options, own);
    try {
      const inSession: typeof read = (index, policy, given) => read(index, policy, given, session);
      outcomes.push({ read: await documents.read(found, inSession, read), uid, position });
    } catch (error) {
      if (!(error instanceof OdrlError) || error.code === 'UNAVAILABLE') throw error;
      outcomes.push({ uid, position, error });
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
  const index = sharedIndexOf(graph);
  const { byName, descriptions } = index;
  if (node.id === undefined || node.properties.size > 0) {
    return read(index, describePolicy(descriptions, node), options);
  }
  const matches = byName.get(node.id) ?? [];
  if (matches.length > 1) {
    const message = `${matches.length} policies have the id ${quote(node.id)}, so it is unclear which is meant.`;
    throw invalid(message, node.path ?? '');
  }
  const described = matches[0]?.node ?? graph.descriptions.get(node.id)?.[0];
  if (!described)
    throw invalid(`The policy ${quote(node.id)} is named but not described.`, node.path ?? '');
  return read(index, describePolicy(descriptions, described), options);
}

/** The normal form of what was read. Its warnings are the reader's, and then the engine's. */
export function normaliseRead(
  read: ReadPolicy,
  budget: Budget,
  toNormalForm = normalise,
): NormalPolicy {
  const normal = toNormalForm(read.policy, read.reading, budget);
  return { ...normal, warnings: [...read.warnings, ...normal.warnings] };
}

function startSession(
  { graph, descriptions }: PolicyIndex,
  options: ReadOptions,
  limits = completeLimits(options.limits),
): Session {
  const { reading, vocabulary } = options;
  const names = new Names(reading.aliases);
  return new Session(
    descriptions,
    names,
    limits,
    graph.format === 'JSON_LD',
    dialectOf(reading),
    (name) =>
      [ASSIGNEE, TARGET].some((role) => listsMembers(role, name, { ...reading, vocabulary })),
  );
}

async function read(
  index: PolicyIndex,
  found: FoundPolicy,
  options: ReadOptions,
  session = startSession(index, options),
): Promise<ReadPolicy> {
  const lineage = new Lineage(session, index, options.findParent);
  const own = await lineage.read(found);
  const { vocabulary } = options;
  const underVocabulary = vocabulary && { ...options.reading, vocabulary };
  const links = index.links.about(own, session, underVocabulary).concat(own.links ?? []);
  const policy = links.length > 0 ? { ...own, links } : own;
  reportLinks(session, links, underVocabulary);
  if (index.attached.has(found.node.id ?? found.node)) reportAttachment(session, found, policy);
  const catenaXNames = [...session.names.ofCatenaX];
  const reading = resolveReading(
    options.reading,
    policy,
    session.names,
    found.description.prefixes,
  );
  const written = { policy, reading, limits: completeLimits(options.limits) };
  const mayMatter =
    reading.dialect === undefined && mayDifferInEdc(written) && index.isFromDataspace();
  const meant = asOffer(written, vocabulary);
  return {
    policy: meant.policy,
    spelt: meant.spelt,
    reading: meant.reading,
    written,
    catenaXNames,
    warnings: index.graph.warnings.concat(
      index.warnings,
      session.warnings,
      mayMatter ? dialectWarnings(written) : [],
    ),
    parents: lineage.supplied.size > 0 ? Object.fromEntries(lineage.supplied) : {},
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
  policy: Policy,
  names: Names,
  prefixes: ReadonlyMap<string, string>,
): Reading {
  if (reading.multiValued.length === 0) return reading;
  const inUse = once(() => new NamesInUse([policy]).operands);
  const resolved = reading.multiValued.map((text) => {
    const { name } = names.resolve(text, 'leftOperand', prefixes);
    return longName(name) !== name && inUse().has(longName(name)) ? typedName(name, inUse()) : name;
  });
  return { ...reading, multiValued: [...new Set(resolved)].sort() };
}
