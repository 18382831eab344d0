import { request } from './client.js';
import type { Problem, Reading } from './types.js';

export interface CatalogueInput {
  readonly document: string;
  readonly reading: Reading;
}

export interface Offer {
  readonly uid: string | null;
  readonly dataset: string | null;
}

export interface OfferGroup {
  readonly text: string;
  readonly offers: readonly (Offer & { readonly warnings: readonly Problem[] })[];
}

export interface Redundancy {
  readonly offer: Offer;
  readonly by: Offer;
}

export interface Failure {
  readonly index: number;
  readonly uid: string | null;
  readonly problem: Problem;
}

export interface Deduplication {
  readonly datasetCount: number;
  readonly offerCount: number;
  readonly groups: readonly OfferGroup[];
  readonly duplicates: readonly Redundancy[];
  readonly subsumed: readonly Redundancy[];
  readonly failed: readonly Failure[];
  readonly cleaned: unknown;
}

export async function deduplicate(input: CatalogueInput, signal: AbortSignal) {
  const query = `query Deduplicate($input: DocumentInput!) {
    report: deduplicateCatalogue(input: $input) {
      datasetCount offerCount cleaned
      groups { text offers { uid dataset warnings { code message } } }
      duplicates { offer { uid dataset } by { uid dataset } }
      subsumed { offer { uid dataset } by { uid dataset } }
      failed { index uid problem { code message path } }
    }
  }`;
  return (await request<{ report: Deduplication }>(query, { input }, signal)).report;
}

/** The number of offers in the stored catalogue of that name, if there is one. */
export async function countStoredOffers(name: string): Promise<number | undefined> {
  const query = 'query Catalogue($name: String!) { catalogue(name: $name) { offerCount } }';
  type Data = { catalogue: { offerCount: number } | null };
  return (await request<Data>(query, { name })).catalogue?.offerCount;
}

export async function importCatalogue(name: string, input: CatalogueInput) {
  const query = `mutation Import($name: String!, $input: DocumentInput!) {
    outcome: importCatalogue(name: $name, input: $input) { added removed unchanged failed { index } }
  }`;
  type Data = { outcome: { added: number; removed: number; unchanged: number; failed: unknown[] } };
  return (await request<Data>(query, { name, input })).outcome;
}
