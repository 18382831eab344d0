import {
  Budget,
  Builder,
  effectsOf,
  FLAGGED_PARTS,
  hasFlag,
  reachIn,
  ROLE_OF,
  roleCondition,
  RuleEvents,
  type FlaggedPart,
} from '../../engine/index.js';
import { OdrlError, type Policy, type Rule } from '../../model/index.js';
import { namesOf } from '../../values/index.js';
import { constraintsFor, type Writing } from './constraints.js';

/**
 * The rules of an export already say all that there is to say about flags, but a reader adds those
 * of the names in a prohibition. Where that would change the meaning, the names become constraints,
 * which have no flags.
 */
export function withoutNewFlags(policy: Policy, writing: Writing): Policy {
  if (policy.prohibitions.length === 0) return policy;
  const reach = reachIn(policy, writing.reading);
  const moved = new Set<FlaggedPart>();
  const prohibitions = policy.prohibitions.map((rule) => {
    const parts = FLAGGED_PARTS.filter((part) => hasFlag(rule, part, reach));
    for (const part of parts) moved.add(part);
    return parts.reduce((rest, part) => asConstraint(rest, part, writing), rule);
  });
  const guarded = { ...policy, prohibitions };
  if (moved.size === 0 || provenAlike(policy, guarded, writing)) return policy;
  writing.fallbacks.add('ROLE_AS_OPERAND');
  if (moved.has('actions')) writing.fallbacks.add('ANY_ACTION');
  return guarded;
}

/** In an export, the choices of one part all have a name, and the same refinements. */
function asConstraint(rule: Rule, part: FlaggedPart, writing: Writing): Rule {
  const conditions = rule[part].flatMap(({ name }) =>
    name === undefined ? [] : roleCondition(ROLE_OF[part], name, writing.reading),
  );
  const values = namesOf(
    conditions.flatMap((each) => (each.values.type === 'names' ? each.values.names : [])),
  );
  // The rule may yet be kept as it was, and then has no need of the warnings.
  const named = constraintsFor([{ ...conditions[0]!, values }], {
    ...writing,
    fallbacks: new Set(),
  });
  const refinements = rule[part][0]?.refinements ?? [];
  return {
    ...rule,
    [part]: refinements.length > 0 ? [{ refinements }] : [],
    constraints: [...named, ...rule.constraints],
  };
}

function provenAlike(a: Policy, b: Policy, { reading, budget }: Writing): boolean {
  // A budget of its own, since the export can do without the answer.
  const matcher = new RuleEvents(reading, new Builder(new Budget(budget.limit)));
  try {
    return effectsOf(a, matcher).permitted === effectsOf(b, matcher).permitted;
  } catch (error) {
    if (error instanceof OdrlError && error.code === 'POLICY_TOO_COMPLEX') return false;
    throw error;
  }
}
