import { Budget } from '../engine/budget.js';
import type { Format } from '../odrl/graph/graph.js';
import { exportRuleSet } from '../odrl/write/index.js';
import * as paper from '../paper/index.js';
import type * as rules from '../paper/rule-set.js';
import { presentRule, type Export, type SimpleRule } from './normalise.js';
import { checkChoice, FORMATS } from './options.js';
import { contentOf, type Content, type Policy } from './read.js';

/** A policy rewritten as simple rules, which together mean what it does. */
export interface RuleSet {
  readonly count: number;
  /** They are made one by one, as there can be millions. */
  rules(): IterableIterator<SimpleRule & { readonly effect: 'permission' | 'prohibition' }>;
  export(options?: { readonly format?: Format }): Export;
}

/** Each permission and prohibition as rules without logical constraints. They may overlap. */
export function decompose(policy: Policy): RuleSet {
  const content = contentOf(policy);
  return presentSet(paper.decompose(content.policy, content.reading, budgetOf(content)), content);
}

/** Disjoint rules, cut at every constant of this policy and of those in `against`. */
export function split(policy: Policy, against: readonly Policy[] = []): RuleSet {
  const content = contentOf(policy);
  const others = against.map(contentOf);
  const ruleSet = paper.split(content.policy, content.reading, others, budgetOf(content));
  return presentSet(ruleSet, content);
}

const budgetOf = ({ limits }: Content) => new Budget(limits.engineWork);

function presentSet(ruleSet: rules.RuleSet, { reading, limits }: Content): RuleSet {
  return {
    count: ruleSet.count,
    *rules() {
      for (const { effect, conditions } of ruleSet.rules()) {
        yield { effect, ...presentRule(conditions) };
      }
    },
    export({ format = 'JSON_LD' } = {}) {
      checkChoice('format', format, FORMATS);
      return exportRuleSet(ruleSet, reading, { format, limits });
    },
  };
}
