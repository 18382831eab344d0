import { haveSameTerms, type Pair } from '../../../core/index.js';
import type { Event } from '../../../model/index.js';
import { once } from '../../../values/index.js';
import type { EventInput, Resolvers } from '../generated/types.js';
import { given } from '../inputs.js';
import { checkBatch } from '../limits.js';
import type { NormalModel } from '../models.js';
import { comparisonOfInputs, modelOfInput, modelOfResult, writtenOf } from '../normal-models.js';
import { selectsAny } from '../selection.js';
import { withVocabularies } from '../vocabularies.js';

/** The fields of a comparison that the rules as written can answer. */
const WITHOUT_NORMAL_FORMS = [
  '__typename',
  'relation',
  'overlaps',
  'permittedByBoth',
  'onlyLeft',
  'onlyRight',
];
const needsNormalForms = (field: string) => !WITHOUT_NORMAL_FORMS.includes(field);

const swapped = <Side>([left, right]: Pair<Side>): Pair<Side> => [right, left];

export const comparisons: Resolvers = {
  Query: {
    async comparePolicies(_, args, request, info) {
      const context = await withVocabularies(args.vocabularies, request);
      return comparisonOfInputs(args, !selectsAny(info, needsNormalForms), context);
    },
    async evaluatePolicy(_, { policy, events, vocabularies, unstatedDuties }, request) {
      checkBatch(events, 'events', request.limits);
      const context = await withVocabularies(vocabularies, request);
      const model = await modelOfInput(policy, context, 'policy');
      const question = {
        meaning: model.normal.meaning,
        policy: await model.policy(),
        reading: await model.reading(),
        events: events.map(eventOf),
        unstatedDuties: given(unstatedDuties, 'unstatedDuties'),
      };
      const evaluation = await context.work.run('evaluate', question);
      const explained = once(() =>
        context.work.run('evaluate', { ...question, withReasons: true }),
      );
      const decisions = evaluation.events.map((decided, index) => ({
        ...decided,
        explain: async () => (await explained()).events[index]?.reasons ?? [],
      }));
      return { ...evaluation, events: decisions };
    },
  },

  EventDecision: { reasons: ({ explain }) => explain() },

  Comparison: {
    relation: async ({ related }) => (await related()).relation,
    overlaps: async ({ related }) => (await related()).overlaps,
    async sameTerms({ sides }) {
      const [left, right] = await sides();
      return haveSameTerms([left.normal, right.normal]);
    },
    exact: async ({ explained }) => (await explained()).exact,
    notes: async ({ explained }) => (await explained()).notes,
    async differences({ sides }, _, { work, answer }) {
      const [left, right] = await sides();
      return answer.paced(
        await work.run('differences', await Promise.all([sideOf(left), sideOf(right)])),
      );
    },
    permittedByBoth: async ({ operands }, _, { work }) => work.run('findShared', await operands()),
    onlyLeft: async ({ operands }, _, { work }) => work.run('findOutside', await operands()),
    onlyRight: async ({ operands }, _, { work }) =>
      work.run('findOutside', swapped(await operands())),
    intersection: async ({ sides }, _, context) =>
      modelOfResult('intersection', ...(await sides()), context),
    leftMinusRight: async ({ sides }, _, context) =>
      modelOfResult('difference', ...(await sides()), context),
    rightMinusLeft: async ({ sides }, _, context) =>
      modelOfResult('difference', ...swapped(await sides()), context),
  },
};

async function sideOf(model: NormalModel) {
  const [written, assigners] = await Promise.all([writtenOf(model), model.assigners()]);
  return { ...written, normal: model.normal, assigners };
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
