import { contains, overlaps, type Meaning, type NormalPolicy } from '../engine/index.js';
import {
  containedProbes,
  containingProbes,
  overlappingProbes,
  START,
  type Sameness,
  type Search,
} from '../store/index.js';
import type { Context } from './context.js';
import { normalFormOf } from './look-up.js';
import { decodeCursor, encodeCursor, policyPage, policyRange } from './paging.js';
import type { ListRequest, Match, Page } from './registry.js';

/** One lookup of a fingerprint. */
export async function findEquivalent(
  { store }: Context,
  query: NormalPolicy,
  request: ListRequest & { by: Sameness },
): Promise<Page<Match>> {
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
  return { nodes: matches, pageInfo };
}

export function containing(query: Meaning): Search {
  return {
    probes: (shapes) => containingProbes(query, shapes),
    matches: (stored, budget) => contains(stored, query, budget),
  };
}

export function contained(query: Meaning, includeEmpty: boolean): Search {
  return {
    probes: (shapes) => containedProbes(query, shapes, includeEmpty),
    matches: (stored, budget) => contains(query, stored, budget),
  };
}

export function overlapping(query: Meaning): Search {
  return {
    probes: (shapes) => overlappingProbes(query, shapes),
    matches: (stored, budget) => overlaps(stored, query, budget),
  };
}

export async function find(
  { store, allowance }: Context,
  question: Search,
  { first, after, filter }: ListRequest,
): Promise<Page<Match>> {
  const place = decodeCursor(after, 'match', START);
  const { found, next } = await store.search(question, { filter, first, after: place, allowance });
  const end = next ?? found.at(-1)?.place;
  return {
    nodes: found.map(({ policy, meaning }) => ({ policy, normal: normalFormOf(policy, meaning) })),
    pageInfo: { hasNextPage: !!next, endCursor: end ? encodeCursor(['match', ...end]) : null },
  };
}
