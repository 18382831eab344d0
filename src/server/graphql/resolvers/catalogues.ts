import DataLoader from 'dataloader';
import { responsePathAsArray } from 'graphql';
import type { Page } from '../../../registry/index.js';
import type { DuplicateGroup, StoredPolicy } from '../../../store/index.js';
import type { Resolvers } from '../generated/types.js';
import { given, listRequest, openDocument } from '../inputs.js';
import { oncePerKey } from '../once.js';
import { selects } from '../selection.js';
import { withVocabularies } from '../vocabularies.js';

export const catalogues: Resolvers = {
  Query: {
    async deduplicateCatalogue(_, { input, vocabularies }, context, info) {
      const { work, vocabulary } = await withVocabularies(vocabularies, context);
      const { json } = input.document;
      const options = {
        format: input.format ?? undefined,
        reading: context.registry.readingOf(input.reading),
        vocabulary,
      };
      const withCleaned = selects(info, 'cleaned');
      return work.runAndPrint('deduplicate', { json, ...options }, 'cleaned', withCleaned);
    },
    catalogue: async (_, { name }, { registry }) => (await registry.getCatalogue(name)) ?? null,
    catalogues: (_, list, { registry, limits }) =>
      registry.listCatalogues(listRequest(list, limits)),
    duplicateGroups: (_, args, { registry, limits }) =>
      registry.duplicateGroups({ ...listRequest(args, limits), by: given(args.by, 'by') }),
  },

  Mutation: {
    importCatalogue: async (_, { name, input, allowEmpty }, { registry, work }) =>
      registry.importCatalogue(name, {
        ...input,
        allowEmpty: given(allowEmpty, 'allowEmpty'),
        document: await openDocument(input.document, work),
      }),
    deleteCatalogue: (_, { name }, { registry }) => registry.deleteCatalogue(name),
  },

  Deduplication: {
    groups: ({ groups }, _, { answer }) => answer.paced(groups),
    duplicates: ({ duplicates }, _, { answer }) => answer.paced(duplicates),
    subsumed: ({ subsumed }, _, { answer }) => answer.paced(subsumed),
    failed: ({ failed }, _, { answer }) => answer.paced(failed),
    cleaned: ({ cleaned }, _, { answer }) => answer.document(cleaned),
  },

  OfferGroup: {
    offers: ({ offers }, _, { answer }) => answer.paced(offers),
  },

  DuplicateGroup: {
    text: (group, _, { groupTexts }) => groupTexts.load(group),
    policies(group, list, context, { path }) {
      const request = listRequest(list, context.limits);
      // The groups at one place in the query are from one list, and are asked for the same page.
      const place = responsePathAsArray(path).filter((step) => typeof step === 'string');
      return loaderOfMembers(
        context,
        place.join(),
        () => new DataLoader((groups) => context.registry.groupPolicies(groups, request)),
      ).load(group);
    },
  },
};

const loaderOfMembers = oncePerKey<DataLoader<DuplicateGroup, Page<StoredPolicy>>>();
