import { request } from './client.js';
import * as Api from './generated/operations.js';
import type { Format } from './types.js';

export type Side = Api.ReadSideQuery['side'];
export type Comparison = Api.CompareQuery['comparison'];
export type Pair = Api.CompareQueryVariables;

/** Where an event or value falls: with the left policy only, with both, or with the right only. */
export type Region = keyof Api.RegionsQuery['regions'];

/** Each side is read by a request of its own, so that an error is known to be that side's. */
export async function readSide(
  side: Api.ReadSideQueryVariables,
  signal: AbortSignal,
): Promise<Side> {
  return (await request(Api.ReadSideDocument, side, signal)).side;
}

export async function compare(pair: Pair, signal: AbortSignal): Promise<Comparison> {
  return (await request(Api.CompareDocument, pair, signal)).comparison;
}

/** Apart from `compare`, as differences can be too complex to build where a verdict is not. */
export async function findRegions(pair: Pair, signal: AbortSignal) {
  return (await request(Api.RegionsDocument, pair, signal)).regions;
}

/** One side's normal form or, for `both`, the intersection. */
export async function exportRules(pair: Pair, which: Region, format: Format, signal: AbortSignal) {
  if (which !== 'both') {
    const variables = { policy: pair[which], vocabularies: pair.vocabularies, format };
    return (await request(Api.ExportNormalFormDocument, variables, signal)).exported;
  }
  const data = await request(Api.ExportIntersectionDocument, { ...pair, format }, signal);
  return data.comparePolicies.intersection;
}
