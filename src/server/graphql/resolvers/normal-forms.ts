import { isUnwieldy } from '../../../core/index.js';
import { isCanonical } from '../../../engine/index.js';
import type { PolicyUnderReading } from '../../../paper/index.js';
import type { AnswerTo } from '../../../registry/index.js';
import type { Printed } from '../../work/request-work.js';
import type { Context } from '../context.js';
import type { Format, Resolvers, RuleKind } from '../generated/types.js';
import { given } from '../inputs.js';
import { checkBatch, checkFirst } from '../limits.js';
import type { NormalModel, RuleSetModel } from '../models.js';
import { modelOfInput, writtenOf } from '../normal-models.js';
import { oncePerKey } from '../once.js';
import { selects } from '../selection.js';
import { under, withVocabularies } from '../vocabularies.js';

export const normalForms: Resolvers = {
  Query: {
    normalisePolicy: async (_, { policy, vocabularies }, context) =>
      modelOfInput(policy, await withVocabularies(vocabularies, context), 'policy'),
  },

  NormalPolicy: {
    fingerprint: ({ normal }) => normal.meaning.fingerprint,
    canonical: ({ normal }) => isCanonical(normal.meaning),
    termsFingerprint: ({ normal }) => normal.termsFingerprint,
    permitsNothing: ({ normal }) => normal.meaning.permitted === false,
    warnings: ({ normal }) => normal.warnings,
    findings: async (model, _, { work, answer }) =>
      model.isDerived ? [] : answer.paced(await work.run('findings', await writtenOf(model))),
    ruleCount: ({ normal }, _, { work }) =>
      work.run('countRules', normal.meaning.permitted).then(asFloat),
    rules: ({ normal }, { first }, { work, limits }, info) =>
      work.run('listRules', {
        events: normal.meaning.permitted,
        first: checkFirst(first, limits),
        withConditions: selects(info, 'conditions'),
      }),
    async summary(model, { first }, { work, limits }, info) {
      const { meaning } = model.normal;
      return work.run('summarise', {
        events: meaning.permitted,
        first: checkFirst(first, limits),
        withConditions: selects(info, 'conditions'),
        written: !model.isDerived && isUnwieldy(meaning) ? await writtenOf(model) : undefined,
      });
    },
    obligations: ({ normal }, _, { work }) =>
      work.run('describeObligations', normal.meaning.obligations),
    clauses: ({ normal }, _, { work }) => work.run('describeClauses', normal.clauses ?? []),
    export: async (model, args, context) =>
      context.answer.document((await exportMeaning(model, args, context)).document),
    exportWarnings: async (model, args, context) =>
      (await exportMeaning(model, args, context)).warnings,
    decomposed: async (model) => ({ recipe: await writtenOf(model) }),
    async split(model, args, request) {
      const context = under((await model.reading()).vocabulary, request);
      const inputs = args.against ?? [];
      checkBatch(inputs, 'against', context.limits);
      const against: PolicyUnderReading[] = [];
      for (const [index, input] of inputs.entries()) {
        against.push(await writtenOf(await modelOfInput(input, context, `against[${index}]`)));
      }
      return { recipe: { ...(await writtenOf(model)), against } };
    },
  },

  RuleSet: {
    count: ({ recipe }, _, { work }) => work.run('countRuleSet', recipe).then(asFloat),
    rules: ({ recipe }, { first }, { work, limits }, info) =>
      work.run('listRuleSet', {
        recipe,
        first: checkFirst(first, limits),
        withConditions: selects(info, 'conditions'),
      }),
    export: async (model, { format }, context) =>
      context.answer.document((await exportRuleSet(model, format, context)).document),
    exportWarnings: async (model, { format }, context) =>
      (await exportRuleSet(model, format, context)).warnings,
  },
};

/** GraphQL has no infinite Float. */
const asFloat = (count: number) => Math.min(count, Number.MAX_VALUE);

/** `export` and `exportWarnings` are two views of one export. */
const exportOnce = oncePerKey<Promise<Printed<AnswerTo<'exportMeaning'>, 'document'>>>();

function exportMeaning(
  model: NormalModel,
  args: { format: Format; keep: RuleKind },
  { work }: Context,
) {
  const [format, keep] = [given(args.format, 'format'), given(args.keep, 'keep')];
  return exportOnce(model, `${format} ${keep}`, async () => {
    const input = { normal: model.normal, reading: await model.reading(), format, keep };
    return work.runAndPrint('exportMeaning', input, 'document');
  });
}

function exportRuleSet({ recipe }: RuleSetModel, format: Format, { work }: Context) {
  return exportOnce(recipe, given(format, 'format'), () =>
    work.runAndPrint('exportRuleSet', { recipe, format }, 'document'),
  );
}
