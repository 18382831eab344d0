import { haveSameTerms } from '../../../core/index.js';
import type { Event } from '../../../model/index.js';
import type { EventInput, Resolvers } from '../generated/types.js';
import { given } from '../inputs.js';
import { checkBatch } from '../limits.js';
import { comparisonOf, meanings, modelOfInput, modelOfResult } from '../normal-models.js';
import { withVocabularies } from '../vocabularies.js';

export const comparisons: Resolvers = {
  Query: {
    async comparePolicies(_, args, request) {
      const context = await withVocabularies(args.vocabularies, request);
      const left = await modelOfInput(args.left, context, 'left');
      const right = await modelOfInput(args.right, context, 'right');
      return comparisonOf(left, right, context);
    },
    async evaluatePolicy(_, { policy, events, vocabularies, unstatedDuties }, request) {
      checkBatch(events, 'events', request.limits);
      const context = await withVocabularies(vocabularies, request);
      const model = await modelOfInput(policy, context, 'policy');
      return context.work.run('evaluate', {
        meaning: model.normal.meaning,
        policy: await model.policy(),
        reading: await model.reading(),
        events: events.map(eventOf),
        unstatedDuties: given(unstatedDuties, 'unstatedDuties'),
      });
    },
  },

  Comparison: {
    relation: async ({ related }) => (await related()).relation,
    overlaps: async ({ related }) => (await related()).overlaps,
    sameTerms: ({ left, right }) => haveSameTerms([left.normal, right.normal]),
    exact: async ({ explained }) => (await explained()).exact,
    notes: async ({ explained }) => (await explained()).notes,
    permittedByBoth: ({ left, right }, _, { work }) =>
      work.run('findShared', meanings(left, right)),
    onlyLeft: ({ left, right }, _, { work }) => work.run('findOutside', meanings(left, right)),
    onlyRight: ({ left, right }, _, { work }) => work.run('findOutside', meanings(right, left)),
    intersection: ({ left, right }, _, context) =>
      modelOfResult('intersection', left, right, context),
    leftMinusRight: ({ left, right }, _, context) =>
      modelOfResult('difference', left, right, context),
    rightMinusLeft: ({ left, right }, _, context) =>
      modelOfResult('difference', right, left, context),
  },
};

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
