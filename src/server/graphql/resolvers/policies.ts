import { dialectOf } from '../../../model/index.js';
import { isStillThere, withoutDeleted } from '../deletions.js';
import type { Resolvers } from '../generated/types.js';
import { listRequest, openDocument, openDocuments } from '../inputs.js';
import { checkBatch } from '../limits.js';
import { modelOfStored } from '../normal-models.js';

export const policies: Resolvers = {
  Query: {
    async policy(_, { id }, context) {
      const policy = await context.policies.load(id);
      return policy && (await isStillThere(policy, context)) ? policy : null;
    },
    policies: (_, list, { registry, limits }) => registry.listPolicies(listRequest(list, limits)),
    policiesIn: async (_, { input }, { registry, work, answer }) =>
      answer.paced(
        await registry.policiesIn({ ...input, document: await openDocument(input.document, work) }),
      ),
    statistics: (_, __, { registry }) => registry.statistics(),
  },

  Mutation: {
    registerPolicy: async (_, { input }, { registry, work }) =>
      registry.register({ ...input, document: await openDocument(input.document, work) }),
    async registerPolicies(_, { inputs }, { registry, limits, work }) {
      checkBatch(inputs, 'inputs', limits);
      return registry.registerAll(await openDocuments(inputs, work));
    },
    deletePolicy: (_, { id }, { registry }) => registry.deletePolicy(id),
    setLabels: (_, { id, labels }, { registry }) => registry.setLabels(id, labels),
  },

  BulkRegistration: {
    registered: ({ registered }, _, { answer }) => answer.paced(registered),
    failed: ({ failed }, _, { answer }) => answer.paced(failed),
  },

  PolicyConnection: {
    nodes: ({ nodes }, _, context) =>
      withoutDeleted(nodes, (policy) => isStillThere(policy, context), context),
  },

  Policy: {
    async document({ id }, _, { documents, answer, deletions }) {
      return answer.document((await documents.load(id)) ?? deletions.miss('document', id));
    },
    normalForm: (policy, _, context) => modelOfStored(policy, context),
  },

  PolicyReading: { dialect: dialectOf },
};
