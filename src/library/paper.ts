import { allowanceOf, nameRule, QUESTIONS, ruleSetOf } from '../core/index.js';
import type { Format } from '../model/index.js';
import type { Export, SimpleRule } from './normalise.js';
import { checkExportOptions } from './options.js';
import { contentOf, type Content, type Policy } from './read.js';

/** A policy rewritten as simple rules, which together mean what it does. */
export interface RuleSet {
  readonly count: number;
  /** They are made one by one, as there can be millions. */
  rules(): IterableIterator<SimpleRule & { readonly effect: 'permission' | 'prohibition' }>;
  export<As extends Format = 'JSON_LD'>(options?: { readonly format?: As }): Export<As>;
}

/** Each permission and prohibition as rules without logical constraints. They may overlap. */
export function decompose(policy: Policy): RuleSet {
  return presentSet(contentOf(policy));
}

/** Disjoint rules, cut at every constant of this policy and of those in `against`. */
export function split(policy: Policy, against: readonly Policy[] = []): RuleSet {
  return presentSet(contentOf(policy), against.map(contentOf));
}

function presentSet(content: Content, against?: readonly Content[]): RuleSet {
  const recipe = { policy: content.policy, reading: content.reading, against };
  const ruleSet = ruleSetOf(recipe, allowanceOf(content));
  return {
    count: ruleSet.count,
    *rules() {
      for (const { effect, conditions } of ruleSet.rules()) {
        yield { effect, ...nameRule(conditions) };
      }
    },
    export<As extends Format>(options: { readonly format?: As } = {}) {
      const { format } = checkExportOptions(options);
      return QUESTIONS.exportRuleSet({ recipe, format }, allowanceOf(content)) as Export<As>;
    },
  };
}
