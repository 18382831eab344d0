import type { Event } from '../../../model/event.js';
import type { Problem } from '../../../model/problem.js';
import type { Context } from '../context.js';
import type { EventInput, Resolvers } from '../generated/types.js';
import { checkBatch } from '../limits.js';
import type { NormalModel } from '../models.js';
import { comparisonOf, modelOfInput, modelOfResult } from '../normal-models.js';

export const comparisons: Resolvers = {
  Query: {
    async comparePolicies(_, args, context) {
      const left = await modelOfInput(args.left, context, 'left');
      const right = await modelOfInput(args.right, context, 'right');
      return comparisonOf(left, right, context);
    },
    async evaluatePolicy(_, { policy, events }, context) {
      checkBatch(events, 'events', context.limits);
      const { normal, reading } = await modelOfInput(policy, context, 'policy');
      return context.work.ask('evaluate', {
        meaning: normal.meaning,
        reading: await reading(),
        events: events.map(eventOf),
      });
    },
  },

  Comparison: {
    relation: async ({ related }) => (await related()).relation,
    overlaps: async ({ related }) => (await related()).overlaps,
    sameTerms: ({ left, right }) => left.normal.termsFingerprint === right.normal.termsFingerprint,
    exact: async ({ explained }) => (await explained()).exact,
    notes: async ({ left, right, explained }) => [
      ...(await explained()).notes,
      ...warningsOf(left, 'Left'),
      ...warningsOf(right, 'Right'),
    ],
    permittedByBoth: ({ left, right }, _, context) => witness('findShared', left, right, context),
    onlyLeft: ({ left, right }, _, context) => witness('findOutside', left, right, context),
    onlyRight: ({ left, right }, _, context) => witness('findOutside', right, left, context),
    intersection: ({ left, right }, _, context) =>
      modelOfResult('intersection', left, right, context),
    leftMinusRight: ({ left, right }, _, context) =>
      modelOfResult('difference', left, right, context),
    rightMinusLeft: ({ left, right }, _, context) =>
      modelOfResult('difference', right, left, context),
  },
};

async function witness(
  find: 'findShared' | 'findOutside',
  a: NormalModel,
  b: NormalModel,
  { work }: Context,
) {
  return (await work.ask(find, [a.normal.meaning.permitted, b.normal.meaning.permitted])) ?? null;
}

function warningsOf({ normal }: NormalModel, side: string): Problem[] {
  return normal.warnings.map((warning) => ({ ...warning, message: `${side}: ${warning.message}` }));
}

function eventOf({ facts }: EventInput): Event {
  return {
    facts: facts.map(({ attribute, value, datatype, unit, scope }) => ({
      attribute,
      value,
      datatype: datatype ?? undefined,
      unit: unit ?? undefined,
      scope: scope ?? undefined,
    })),
  };
}
