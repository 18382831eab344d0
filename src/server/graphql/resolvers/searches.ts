import type { NormalPolicy } from '../../../engine/index.js';
import type { FindRequest, Matches } from '../../../registry/index.js';
import type { Context } from '../context.js';
import { isStillThere, withoutDeleted } from '../deletions.js';
import type { QueryFindContainingPoliciesArgs, Resolvers } from '../generated/types.js';
import { given, listRequest } from '../inputs.js';
import { comparisonOf, modelOf, modelOfInput, writtenOf } from '../normal-models.js';

async function search(
  args: QueryFindContainingPoliciesArgs & { first: number },
  context: Context,
  find: (query: NormalPolicy, request: FindRequest) => Promise<Matches>,
) {
  const request = listRequest(args, context.limits);
  const reading = await context.registry.readingOfSearch(args.policy, request.filter);
  const query = await modelOfInput({ ...args.policy, reading }, context, 'policy');
  const pending = await context.registry.searchWarnings();
  const { nodes, pageInfo, undecided } = await find(query.normal, {
    ...request,
    written: () => writtenOf(query),
  });
  const kept = await withoutDeleted(nodes, ({ policy }) => isStillThere(policy, context), context);
  return {
    nodes: kept.map(({ policy, normal }) => ({
      policy,
      comparison: comparisonOf(modelOf(normal, { id: policy.id }, context), query, context),
    })),
    pageInfo,
    warnings: [...pending, ...query.normal.warnings, ...undecided],
  };
}

export const searches: Resolvers = {
  Query: {
    findEquivalentPolicies: (_, args, context) =>
      search(args, context, (query, request) =>
        context.registry.findEquivalent(query, { ...request, by: given(args.by, 'by') }),
      ),
    findContainingPolicies: (_, args, context) =>
      search(args, context, (query, request) => context.registry.findContaining(query, request)),
    findContainedPolicies: (_, args, context) =>
      search(args, context, (query, request) =>
        context.registry.findContained(query, { ...request, includeEmpty: args.includeEmpty }),
      ),
    findOverlappingPolicies: (_, args, context) =>
      search(args, context, (query, request) => context.registry.findOverlapping(query, request)),
  },
};
