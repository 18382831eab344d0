import type { Resolvers } from '../generated/types.js';
import { listRequest } from '../inputs.js';
import { checkBatch } from '../limits.js';

export const backups: Resolvers = {
  Query: {
    async exportRecords(_, list, { registry, limits, answer }) {
      const { nodes, pageInfo } = await registry.exportRecords(listRequest(list, limits));
      return { nodes: nodes.map((line) => answer.document(line).json), pageInfo };
    },
  },

  Mutation: {
    restoreRecords(_, { records }, { registry, limits }) {
      checkBatch(records, 'records', limits);
      return registry.restoreRecords(records);
    },
  },
};
