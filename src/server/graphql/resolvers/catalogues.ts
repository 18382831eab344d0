import DataLoader from 'dataloader';
import { responsePathAsArray } from 'graphql';
import type { Page } from '../../../registry/index.js';
import type { DuplicateGroup, StoredPolicy } from '../../../store/index.js';
import type { Resolvers } from '../generated/types.js';
import { catalogueInput, given, listRequest, openDocument } from '../inputs.js';
import { checkFirst } from '../limits.js';
import { oncePerKey } from '../once.js';
import { selects } from '../selection.js';
import { withVocabularies } from '../vocabularies.js';

export const catalogues: Resolvers = {
  Query: {
    async deduplicateCatalogue(_, { input, vocabularies }, context, info) {
      const catalogue = catalogueInput(input, await withVocabularies(vocabularies, context));
      const withCleaned = selects(info, 'cleaned');
      return context.work.runAndPrint('deduplicate', catalogue, 'cleaned', withCleaned);
    },
    catalogue: async (_, { name }, { registry }) => (await registry.getCatalogue(name)) ?? null,
    catalogues: (_, list, { registry, limits }) =>
      registry.listCatalogues(listRequest(list, limits)),
    duplicateGroups: (_, args, { registry, limits }) =>
      registry.duplicateGroups({ ...listRequest(args, limits), by: given(args.by, 'by') }),
  },

  Mutation: {
    async importCatalogue(_, { name, input, allowEmpty }, { registry, work, limits }, info) {
      const opened = { ...input, document: await openDocument(input.document, work) };
      const counted = selects(info, 'changeCount') ? 0 : undefined;
      return registry.importCatalogue(
        name,
        { ...opened, allowEmpty: given(allowEmpty, 'allowEmpty') },
        selects(info, 'changes') ? limits.pageSize : counted,
      );
    },
    deleteCatalogue: (_, { name }, { registry }) => registry.deleteCatalogue(name),
  },

  CatalogueImport: {
    // The import is done by now, so a page that is too large is cut short and not refused.
    changes: ({ changes }, { first }, { limits }) =>
      changes!.list(checkFirst(first && Math.min(first, limits.pageSize), limits)),
    changeCount: ({ changes }) => changes!.count,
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
