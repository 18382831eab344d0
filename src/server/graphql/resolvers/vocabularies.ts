import type { Resolvers } from '../generated/types.js';
import { openVocabulary } from '../vocabularies.js';

export const vocabularies: Resolvers = {
  Query: {
    vocabularies: (_, __, { registry }) => registry.listVocabularies(),
  },

  Mutation: {
    putVocabulary: async (_, { name, input }, context) =>
      context.registry.putVocabulary(name, await openVocabulary(input, context)),
    deleteVocabulary: (_, { name }, { registry }) => registry.deleteVocabulary(name),
  },

  Vocabulary: {
    inForce: ({ isInForce }) => isInForce,
    inclusive: ({ inclusive }) => inclusive ?? false,
  },
};
