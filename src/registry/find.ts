import type { Operand } from '../core/index.js';
import { isCanonical, type Meaning, type NormalPolicy } from '../engine/index.js';
import { attempt, unwrap, type Problem } from '../model/index.js';
import type { PolicyUnderReading } from '../paper/index.js';
import {
  containedProbes,
  containingProbes,
  equivalentProbes,
  outlinesOver,
  overlappingProbes,
  START,
  type Sameness,
  type Search,
  type StoredPolicy,
} from '../store/index.js';
import type { Context } from './context.js';
import { MATCHES, type Candidate } from './decide.js';
import { normalFormOf, resolveStored } from './look-up.js';
import { decodeCursor, encodeCursor, isCursorOf, policyPage, policyRange } from './paging.js';
import type { ListRequest, Matches } from './registry.js';

export interface FindRequest extends ListRequest {
  /** The query's rules as written, for a candidate that its normal form cannot decide. */
  readonly written?: () => Promise<PolicyUnderReading>;
}

/**
 * A lookup of a fingerprint. By meaning, the equivalents with other fingerprints follow, which
 * exist only where the query or some stored policy has no canonical form.
 */
export async function findEquivalent(
  context: Context,
  query: NormalPolicy,
  request: FindRequest & { by: Sameness },
): Promise<Matches> {
  if (request.by !== 'MEANING') return findByFingerprint(context, query, request);
  const { meaning } = query;
  const others = (rest: ListRequest) => {
    const search = searchOf(context, 'equivalent', meaning, request, (shapes) =>
      equivalentProbes(meaning, shapes),
    );
    return find(context, { ...search, passesOver: meaning.fingerprint }, rest);
  };
  if (isCursorOf(request.after, 'match')) return others(request);

  const [same, hasOthers] = await Promise.all([
    findByFingerprint(context, query, request),
    !isCanonical(meaning) || context.store.holdsUncanonical(),
  ]);
  if (same.pageInfo.hasNextPage || !hasOthers) return same;
  const rest = await others({ filter: request.filter, first: request.first - same.nodes.length });
  const pageInfo = rest.pageInfo.endCursor === null ? same.pageInfo : rest.pageInfo;
  return { nodes: [...same.nodes, ...rest.nodes], pageInfo, undecided: rest.undecided };
}

async function findByFingerprint(
  { store }: Context,
  query: NormalPolicy,
  request: ListRequest & { by: Sameness },
): Promise<Matches> {
  const own = query.meaning.fingerprint;
  const same = {
    fingerprint: request.by === 'TERMS' ? undefined : own,
    termsFingerprint: request.by === 'MEANING' ? undefined : query.termsFingerprint,
  };
  const [found] = await store.groups.members([same], policyRange(request));
  const { nodes, pageInfo } = policyPage(found!, request.first);
  const others = nodes.map(({ fingerprint }) => fingerprint).filter((each) => each !== own);
  const meanings = (await store.groups.meanings(others)).set(own, query.meaning);
  const matches = nodes.flatMap((policy) => {
    const meaning = meanings.get(policy.fingerprint);
    return meaning ? { policy, normal: normalFormOf(policy, meaning) } : [];
  });
  return { nodes: matches, pageInfo, undecided: [] };
}

export function findContaining(context: Context, { meaning }: NormalPolicy, request: FindRequest) {
  const probes: Search['probes'] = (shapes) => containingProbes(meaning, shapes);
  return find(context, searchOf(context, 'containing', meaning, request, probes), request);
}

export function findContained(
  context: Context,
  { meaning }: NormalPolicy,
  request: FindRequest & { includeEmpty?: boolean | null },
) {
  const includeEmpty = request.includeEmpty ?? false;
  const probes: Search['probes'] = (shapes) => containedProbes(meaning, shapes, includeEmpty);
  return find(context, searchOf(context, 'contained', meaning, request, probes), request);
}

export function findOverlapping(context: Context, { meaning }: NormalPolicy, request: FindRequest) {
  const probes: Search['probes'] = (shapes) => overlappingProbes(meaning, shapes);
  return find(context, searchOf(context, 'overlapping', meaning, request, probes), request);
}

function searchOf(
  context: Context,
  kind: Candidate['kind'],
  query: Meaning,
  { written }: FindRequest,
  probes: Search['probes'],
): Search {
  const decide = (stored: Candidate['stored'], asked: Operand) =>
    context.runJob('decideCandidate', { kind, stored, query: asked });
  return {
    probes,
    near: query.permitted === false ? undefined : () => outlinesOver(query),
    matches: (stored, budget) => MATCHES[kind](stored, query, budget),
    async matchesAside(stored, policyId) {
      const outcome = await attempt(async () => {
        const verdict = await decide(stored, query);
        if (verdict.matches !== null) return verdict;
        // Rules as written can be far smaller than their diagram.
        const rules = unwrap((await resolveStored(context, [policyId]))[0]!);
        return { ...(await decide(rules, (await written?.()) ?? query)), steps: verdict.steps };
      });
      return 'value' in outcome ? outcome.value : { matches: null, steps: Infinity };
    },
  };
}

export async function find(
  { store, allowance }: Context,
  question: Search,
  { first, after, filter }: ListRequest,
): Promise<Matches> {
  const place = decodeCursor(after, 'match', START);
  const { found, next } = await store.search(question, { filter, first, after: place, allowance });
  const end = next ?? found.at(-1)?.place;
  return {
    nodes: found.flatMap(({ policy, meaning, isUndecided }) =>
      isUndecided ? [] : { policy, normal: normalFormOf(policy, meaning) },
    ),
    pageInfo: { hasNextPage: !!next, endCursor: end ? encodeCursor(['match', ...end]) : null },
    undecided: found.flatMap(({ policy, isUndecided }) => (isUndecided ? undecided(policy) : [])),
  };
}

export function undecided({ id }: StoredPolicy): Problem & { policyId: string } {
  const message = `Policy ${id} may match, but deciding that takes more work than one search may do.`;
  return { code: 'UNDECIDED', message, policyId: id };
}
