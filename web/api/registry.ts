import { request } from './client.js';
import type { Page, PolicyInput, Problem, Reading, Verdict } from './types.js';

const PAGE_SIZE = 20;
const SUMMARY = 'id uid labels catalogue dataset registeredAt';
const PAGE_INFO = 'pageInfo { hasNextPage endCursor }';

export interface StoredPolicy {
  readonly id: string;
  readonly uid: string | null;
  readonly labels: readonly string[];
  readonly catalogue: string | null;
  readonly dataset: string | null;
  readonly registeredAt: string;
}

export interface Filter {
  readonly labels?: readonly string[];
  readonly catalogues?: readonly string[];
}

export interface Statistics {
  readonly policies: number;
  readonly distinctMeanings: number;
  readonly catalogues: number;
}

export async function loadStatistics(signal: AbortSignal): Promise<Statistics> {
  const query = 'query Statistics { statistics { policies distinctMeanings catalogues } }';
  return (await request<{ statistics: Statistics }>(query, {}, signal)).statistics;
}

export async function listPolicies(filter: Filter, after: string | null, signal: AbortSignal) {
  const query = `query Browse($filter: PolicyFilter, $after: String) {
    policies(filter: $filter, first: ${PAGE_SIZE}, after: $after) { nodes { ${SUMMARY} } ${PAGE_INFO} }
  }`;
  type Data = { policies: Page<StoredPolicy> };
  return (await request<Data>(query, { filter, after }, signal)).policies;
}

async function loadPolicy<Fields>(id: string, fields: string, signal: AbortSignal) {
  const query = `query Policy($id: ID!) { policy(id: $id) { ${fields} } }`;
  const { policy } = await request<{ policy: Fields | null }>(query, { id }, signal);
  if (policy === null) throw new Error('This policy is no longer in the registry.');
  return policy;
}

export const loadSource = (id: string, signal: AbortSignal) =>
  loadPolicy<{ document: unknown; reading: Reading }>(
    id,
    'document reading { defaultEffect actions emptyPolicy aliases { from to } multiValued }',
    signal,
  );

export const loadRules = (id: string, signal: AbortSignal) =>
  loadPolicy<{
    warnings: Problem[];
    normalForm: { ruleCount: number; rules: { text: string }[]; obligations: { text: string }[] };
  }>(
    id,
    `warnings { code message path }
     normalForm { ruleCount rules(first: ${PAGE_SIZE}) { text } obligations { text } }`,
    signal,
  );

export async function register(input: {
  document: string;
  uid?: string;
  reading?: Reading;
  labels: readonly string[];
}) {
  const query = `mutation Register($input: RegisterPolicyInput!) {
    registerPolicy(input: $input) { created policy { id warnings { code message path } } }
  }`;
  type Data = { registerPolicy: { created: boolean; policy: { id: string; warnings: Problem[] } } };
  return (await request<Data>(query, { input })).registerPolicy;
}

export type Search = `find${'Equivalent' | 'Containing' | 'Contained' | 'Overlapping'}Policies`;

export interface Match {
  readonly policy: StoredPolicy;
  readonly comparison: Verdict;
}

export async function findMatches(
  search: Search,
  variables: { policy: PolicyInput; filter: Filter; after: string | null },
  signal: AbortSignal,
) {
  const query = `query Search($policy: PolicyInput!, $filter: PolicyFilter, $after: String) {
    matches: ${search}(policy: $policy, filter: $filter, first: ${PAGE_SIZE}, after: $after) {
      nodes { policy { ${SUMMARY} } comparison { relation exact sameTerms } }
      warnings { code message path }
      ${PAGE_INFO}
    }
  }`;
  type Data = { matches: Page<Match> & { warnings: Problem[] } };
  return (await request<Data>(query, variables, signal)).matches;
}
