import DataLoader from 'dataloader';
import {
  secondsOf,
  warningsOfRequest,
  writeRequest,
  type Asking,
  type Check,
} from '../../../core/index.js';
import { OdrlError, unwrap } from '../../../model/index.js';
import type { UsableMatch } from '../../../registry/index.js';
import type { Context } from '../context.js';
import { isNotFound, isStillThere, withoutDeleted } from '../deletions.js';
import { ArgumentError } from '../errors.js';
import type { PolicyInput, Resolvers } from '../generated/types.js';
import { catalogueInput, given, listRequest } from '../inputs.js';
import { checkBatch } from '../limits.js';
import type { CheckModel } from '../models.js';
import { modelOfInput, resolveInput } from '../normal-models.js';
import { withVocabularies } from '../vocabularies.js';

async function askingOf(args: { request: PolicyInput; at?: Date | null }, context: Context) {
  const { written, warnings } = await resolveInput(args.request, context, 'request');
  const asking: Asking = { request: written, at: secondsOf(args.at ?? new Date()) };
  return { asking, warnings: warningsOfRequest(warnings) };
}

const modelOf = (check: Check): CheckModel => ({
  usability: check.usability,
  details: () => check,
});

export const checks: Resolvers = {
  Query: {
    async checkPolicy(_, args, outer) {
      const context = await withVocabularies(args.vocabularies, outer);
      const { normal, resolved } = await modelOfInput(args.policy, context, 'policy');
      const { asking } = await askingOf(args, context);
      const stored =
        args.policy.id == null ? undefined : await context.policies.load(args.policy.id);
      const offer = { ...(await resolved()), normal, dataset: stored?.dataset, isStored: !!stored };
      return modelOf(await context.work.run('checkPolicy', { ...asking, offer }));
    },

    async checkCatalogue(_, args, outer) {
      const context = await withVocabularies(args.vocabularies, outer);
      const { asking, warnings } = await askingOf(args, context);
      return context.work.run('checkCatalogue', {
        catalogue: catalogueInput(args.input, context),
        request: { written: asking.request, warnings },
        at: asking.at,
      });
    },

    async findUsablePolicies(_, args, context) {
      const { registry, limits } = context;
      const request = { ...listRequest(args, limits), atLeast: given(args.atLeast, 'atLeast') };
      const { asking, warnings } = await askingOf(args, context);
      const pending = await registry.searchWarnings();
      const { nodes, pageInfo, undecided } = await registry.findUsable(asking, request);
      // The words for a check take the policy's document, so those of a page are made together.
      const inWords = new DataLoader((all: readonly UsableMatch[]) =>
        registry.checkStored(all, asking),
      );
      const isThere = async (match: UsableMatch) =>
        (await isStillThere(match.policy, context)) &&
        !(context.deletions.loadedFirst.has('check') && isNotFound(await inWords.load(match)));
      async function detailsOf(match: UsableMatch): Promise<Check> {
        const outcome = await inWords.load(match);
        if (isNotFound(outcome)) context.deletions.miss('check', match.policy.id);
        return unwrap(outcome);
      }
      return {
        nodes: (await withoutDeleted(nodes, isThere, context)).map((match) => ({
          policy: match.policy,
          check: {
            usability: match.usability,
            details: () => match.check ?? detailsOf(match),
          },
        })),
        pageInfo,
        warnings: [...warnings, ...pending, ...undecided],
      };
    },

    catalogueChoices: async (_, { input }, context) =>
      context.answer.paced(await context.work.run('listChoices', catalogueInput(input, context))),

    writeRequest(_, { want, accept, never }, { answer, limits }) {
      const wants = { want: want ?? [], accept: accept ?? [], never: never ?? [] };
      for (const [name, list] of Object.entries(wants)) checkBatch(list, name, limits);
      return answer.document(JSON.stringify(writeRequest(wants).document));
    },

    async diffCatalogues(_, { before, after, vocabularies }, outer) {
      const context = await withVocabularies(vocabularies, outer);
      const outcome = await context.work.run('diffCatalogues', {
        before: catalogueInput(before, context),
        after: catalogueInput(after, context),
      });
      if ('value' in outcome) return context.answer.paced(outcome.value);
      const { code, message, path } = outcome.problem;
      throw new ArgumentError(new OdrlError(code, message, path), outcome.side!);
    },
  },

  Check: {
    unmet: async ({ usability, details }) => (usability === 'ALL' ? [] : (await details()).unmet),
    duties: async ({ details }) => (await details()).duties,
    notes: async ({ details }) => (await details()).notes,
  },

  CatalogueCheck: {
    datasets: ({ datasets }, _, { answer }) => answer.paced(datasets),
    failed: ({ failed }, _, { answer }) => answer.paced(failed),
  },

  DatasetCheck: { check: ({ check }) => modelOf(check) },
};
