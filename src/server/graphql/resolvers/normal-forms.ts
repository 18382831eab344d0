import type { AnswerTo, Written } from '../../../core/questions.js';
import type { Context } from '../context.js';
import type { Format, Resolvers, RuleKind } from '../generated/types.js';
import { given } from '../inputs.js';
import { checkBatch, checkFirst } from '../limits.js';
import type { NormalModel, RuleSetModel } from '../models.js';
import { modelOfInput } from '../normal-models.js';
import { oncePerKey } from '../once.js';
import { selects } from '../selection.js';

export const normalForms: Resolvers = {
  Query: {
    normalisePolicy: (_, { policy }, context) => modelOfInput(policy, context, 'policy'),
  },

  NormalPolicy: {
    fingerprint: ({ normal }) => normal.meaning.fingerprint,
    termsFingerprint: ({ normal }) => normal.termsFingerprint,
    permitsNothing: ({ normal }) => normal.meaning.permitted === false,
    warnings: ({ normal }) => normal.warnings,
    ruleCount: ({ normal }, _, { work }) => work.ask('countRules', normal.meaning.permitted),
    rules: ({ normal }, { first }, { work, limits }, info) =>
      work.ask('listRules', {
        diagram: normal.meaning.permitted,
        first: checkFirst(first, limits),
        withConditions: selects(info, 'conditions'),
      }),
    obligations: ({ normal }, _, { work }) =>
      work.ask('describeObligations', normal.meaning.obligations),
    export: async (model, args, context) =>
      context.answer.document((await exportMeaning(model, args, context)).json),
    exportWarnings: async (model, args, context) =>
      (await exportMeaning(model, args, context)).warnings,
    decomposed: async (model) => ({ recipe: await written(model) }),
    async split(model, args, context) {
      const inputs = args.against ?? [];
      checkBatch(inputs, 'against', context.limits);
      const against: Written[] = [];
      for (const [index, input] of inputs.entries()) {
        against.push(await written(await modelOfInput(input, context, `against[${index}]`)));
      }
      return { recipe: { ...(await written(model)), against } };
    },
  },

  RuleSet: {
    count: ({ recipe }, _, { work }) => work.ask('countRuleSet', recipe),
    rules: ({ recipe }, { first }, { work, limits }, info) =>
      work.ask('listRuleSet', {
        recipe,
        first: checkFirst(first, limits),
        withConditions: selects(info, 'conditions'),
      }),
    export: async (model, { format }, context) =>
      context.answer.document((await exportRuleSet(model, format, context)).json),
    exportWarnings: async (model, { format }, context) =>
      (await exportRuleSet(model, format, context)).warnings,
  },
};

async function written({ policy, reading }: NormalModel): Promise<Written> {
  return { policy: await policy(), reading: await reading() };
}

/** `export` and `exportWarnings` are two views of one export. */
const exportOnce = oncePerKey<Promise<AnswerTo<'exportMeaning'>>>();

function exportMeaning(
  model: NormalModel,
  args: { format: Format; keep: RuleKind },
  { work }: Context,
) {
  const [format, keep] = [given(args.format, 'format'), given(args.keep, 'keep')];
  return exportOnce(model, `${format} ${keep}`, async () =>
    work.ask('exportMeaning', {
      meaning: model.normal.meaning,
      reading: await model.reading(),
      format,
      keep,
    }),
  );
}

function exportRuleSet({ recipe }: RuleSetModel, format: Format, { work }: Context) {
  return exportOnce(recipe, given(format, 'format'), () =>
    work.ask('exportRuleSet', { recipe, format }),
  );
}
