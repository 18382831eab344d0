import { request } from './client.js';
import * as Api from './generated/operations.js';

export type CatalogueInput = Api.DocumentInput;
export type Deduplication = Api.DeduplicateQuery['report'];
export type OfferGroup = Deduplication['groups'][number];
export type Offer = Api.OfferFragment;
export type Redundancy = Api.RedundancyFragment;

export async function deduplicate(
  input: CatalogueInput,
  vocabularies: Api.VocabularyInput[],
  signal: AbortSignal,
) {
  return (await request(Api.DeduplicateDocument, { input, vocabularies }, signal)).report;
}

/** The number of offers in the stored catalogue of that name, if there is one. */
export async function countStoredOffers(name: string): Promise<number | undefined> {
  return (await request(Api.CatalogueDocument, { name })).catalogue?.offerCount;
}

export async function importCatalogue(name: string, input: CatalogueInput, allowEmpty: boolean) {
  return (await request(Api.ImportDocument, { name, input, allowEmpty })).outcome;
}
