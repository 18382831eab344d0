import { completeReading } from '../../../model/reading.js';
import type { Resolvers } from '../generated/types.js';
import { given, listRequest, openDocument } from '../inputs.js';
import { selects } from '../selection.js';

export const catalogues: Resolvers = {
  Query: {
    deduplicateCatalogue: (_, { input }, { work, contexts }, info) =>
      work.ask('deduplicate', {
        document: input.document,
        format: input.format ?? undefined,
        reading: completeReading(input.reading),
        contexts,
        withCleaned: selects(info, 'cleaned'),
      }),
    catalogue: async (_, { name }, { registry }) => (await registry.getCatalogue(name)) ?? null,
    catalogues: (_, list, { registry, limits }) =>
      registry.listCatalogues(listRequest(list, limits)),
    duplicateGroups: (_, args, { registry, limits }) =>
      registry.duplicateGroups({ ...listRequest(args, limits), by: given(args.by, 'by') }),
  },

  Mutation: {
    importCatalogue: async (_, { name, input }, { registry, work }) =>
      registry.importCatalogue(name, {
        ...input,
        document: await openDocument(input.document, work),
      }),
    deleteCatalogue: (_, { name }, { registry }) => registry.deleteCatalogue(name),
  },

  Deduplication: {
    groups: ({ groups }, _, { answer }) => answer.paced(groups),
    duplicates: ({ duplicates }, _, { answer }) => answer.paced(duplicates),
    subsumed: ({ subsumed }, _, { answer }) => answer.paced(subsumed),
    failed: ({ failed }, _, { answer }) => answer.paced(failed),
    cleaned: ({ cleanedJson }, _, { answer }) => answer.document(cleanedJson),
  },

  OfferGroup: {
    offers: ({ offers }, _, { answer }) => answer.paced(offers),
  },

  DuplicateGroup: {
    text: (group, _, { groupTexts }) => groupTexts.load(group),
    policies: (group, list, { registry, limits }) =>
      registry.groupPolicies(group, listRequest(list, limits)),
  },
};
