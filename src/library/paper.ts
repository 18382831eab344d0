import { allowanceOf, nameRule, QUESTIONS, ruleSetOf } from '../core/index.js';
import { OdrlError, type Format } from '../model/index.js';
import type { Export, SimpleRule } from './normalise.js';
import { checkExportOptions } from './options.js';
import { contentOf, refuseOptions, type Content, type Policy } from './read.js';
import { checkSameVocabulary } from './vocabularies.js';

/** A policy rewritten as simple rules, which together mean what it does. */
export interface RuleSet {
  readonly count: number;
  /** They are made one by one, as there can be millions. */
  rules(): IterableIterator<SimpleRule & { readonly effect: 'permission' | 'prohibition' }>;
  export(options?: { readonly format?: 'JSON_LD' }): Export<'JSON_LD'>;
  export<As extends Format>(options: { readonly format: As }): Export<As>;
  export(options?: { readonly format?: Format }): Export;
}

/** Each permission and prohibition as rules without logical constraints. They may overlap. */
export function decompose(policy: Policy): RuleSet;
export function decompose(policy: Policy, extra?: unknown): RuleSet {
  refuseOptions(extra);
  return presentSet(contentOf(policy));
}

/** Disjoint rules, cut at every constant of this policy and of those in `against`. */
export function split(policy: Policy, against?: readonly Policy[]): RuleSet;
export function split(policy: Policy, against: readonly Policy[] = [], extra?: unknown): RuleSet {
  refuseOptions(extra);
  checkAgainst(against);
  return presentSet(contentOf(policy), against.map(contentOf));
}

function checkAgainst(against: unknown): void {
  if (Array.isArray(against)) return;
  refuseOptions(against);
  const message = 'Expected a list of policies: write split(policy, [other]).';
  throw new OdrlError('BAD_USER_INPUT', message, 'against');
}

function presentSet(content: Content, against?: readonly Content[]): RuleSet {
  checkSameVocabulary(content, ...(against ?? []));
  const recipe = { policy: content.policy, reading: content.reading, against };
  const ruleSet = ruleSetOf(recipe, allowanceOf(content));
  return {
    count: ruleSet.count,
    *rules() {
      for (const { effect, conditions } of ruleSet.rules()) {
        yield { effect, ...nameRule(conditions) };
      }
    },
    export(options: { readonly format?: Format } = {}) {
      const { format } = checkExportOptions(options, ['format']);
      return QUESTIONS.exportRuleSet({ recipe, format }, allowanceOf(content)) as Export<never>;
    },
  };
}
