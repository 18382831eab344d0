import { request } from './client.js';
import * as Api from './generated/operations.js';
import type { PolicyInput } from './types.js';

const PAGE_SIZE = 20;

export type StoredPolicy = Api.StoredPolicyFragment;
export type Filter = Api.PolicyFilter;
export type Match = Api.MatchesFragment['nodes'][number];

export async function loadStatistics(signal: AbortSignal) {
  return (await request(Api.StatisticsDocument, {}, signal)).statistics;
}

export async function listPolicies(filter: Filter, after: string | null, signal: AbortSignal) {
  return (await request(Api.BrowseDocument, { filter, first: PAGE_SIZE, after }, signal)).policies;
}

function found<Policy>({ policy }: { policy: Policy | null }): Policy {
  if (policy === null) throw new Error('This policy is no longer in the registry.');
  return policy;
}

export const loadSource = async (id: string, signal: AbortSignal) =>
  found(await request(Api.PolicySourceDocument, { id }, signal));

/** One more is asked for, which shows whether there are more. */
export const LISTED_RULES = 100;

export const loadRules = async (id: string, signal: AbortSignal) =>
  found(await request(Api.PolicyRulesDocument, { id, first: LISTED_RULES + 1 }, signal));

export async function register(input: Api.RegisterPolicyInput) {
  return (await request(Api.RegisterDocument, { input })).registerPolicy;
}

const SEARCHES = {
  findEquivalentPolicies: Api.FindEquivalentDocument,
  findContainingPolicies: Api.FindContainingDocument,
  findContainedPolicies: Api.FindContainedDocument,
  findOverlappingPolicies: Api.FindOverlappingDocument,
};

export type Search = keyof typeof SEARCHES;

export async function findMatches(
  search: Search,
  variables: { policy: PolicyInput; filter: Filter; after: string | null },
  signal: AbortSignal,
) {
  return (await request(SEARCHES[search], { ...variables, first: PAGE_SIZE }, signal)).matches;
}

export type UsableMatch = Api.FindUsableQuery['matches']['nodes'][number];

export async function findUsable(
  variables: Omit<Api.FindUsableQueryVariables, 'first'>,
  signal: AbortSignal,
) {
  return (await request(Api.FindUsableDocument, { ...variables, first: PAGE_SIZE }, signal))
    .matches;
}

export async function setLabels(id: string, labels: string[]) {
  return (await request(Api.SetLabelsDocument, { id, labels })).setLabels.labels;
}

export const deletePolicy = (id: string) => request(Api.DeletePolicyDocument, { id });

export type StoredCatalogue = Api.CataloguesQuery['catalogues']['nodes'][number];

export async function listCatalogues(after: string | null, signal: AbortSignal) {
  return (await request(Api.CataloguesDocument, { first: PAGE_SIZE, after }, signal)).catalogues;
}

export const deleteCatalogue = (name: string) => request(Api.DeleteCatalogueDocument, { name });
