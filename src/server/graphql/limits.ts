import { limitExceeded, OdrlError } from '../../model/index.js';
import { DEFAULT_WORK_LIMITS, type WorkLimits } from '../work/limits.js';

/** Bounds on one GraphQL request. */
export interface ApiLimits extends WorkLimits {
  /** Lexical tokens in the query text, those of inline documents included. */
  readonly queryTokens: number;
  /** Fields and fragments written in the query text. */
  readonly queryFields: number;
  readonly queryDepth: number;
  readonly queryAliases: number;
  /** Fields that the answer can hold, with every page full. */
  readonly queryCost: number;
  /** JSON values in the request body, a document counting as one. */
  readonly requestValues: number;
  /** Characters of all the documents in one answer. */
  readonly answerCharacters: number;
  /** Items in a list of inputs, events, records or policies to split against. */
  readonly batchSize: number;
  /** The largest `first`. */
  readonly pageSize: number;
}

export const DEFAULT_API_LIMITS: ApiLimits = {
  ...DEFAULT_WORK_LIMITS,
  queryTokens: 20_000,
  queryFields: 500,
  queryDepth: 15,
  queryAliases: 50,
  queryCost: 200_000,
  requestValues: 100_000,
  answerCharacters: 200_000_000,
  batchSize: 1000,
  pageSize: 1000,
};

export function checkBatch(items: readonly unknown[], argument: string, limits: ApiLimits): void {
  if (items.length <= limits.batchSize) return;
  throw limitExceeded('batchSize', limits.batchSize, `A list of ${items.length} items`, argument);
}

export function checkFirst(first: number | null, limits: ApiLimits): number {
  if (first === null || first < 1) {
    throw new OdrlError('BAD_USER_INPUT', '`first` must be 1 or more.', 'first');
  }
  if (first <= limits.pageSize) return first;
  throw limitExceeded('pageSize', limits.pageSize, `A page of ${first} items`, 'first');
}
