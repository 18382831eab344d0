import {
  OdrlError,
  shortName,
  type Constraint,
  type Policy,
  type Rule,
} from '../../model/index.js';
import { memberName } from '../meaning/lower.js';
import type { ReadFact } from './facts.js';

/** Whether a duty is fulfilled; undefined where that is open. */
export type Ruling = (duty: Rule) => boolean | undefined;

/** What facts say of the duties that they name by IRI. */
export function statedIn(facts: readonly ReadFact[], path: string): Ruling {
  const attributes = new Set(facts.map(({ attribute }) => attribute));
  return ({ uid }) => {
    if (uid === undefined || !attributes.has(uid)) return undefined;
    const said = new Set(
      facts.flatMap((fact) => (fact.attribute === uid ? memberName(fact.value) : [])),
    );
    if (said.size === 1 && (said.has('true') || said.has('false'))) return said.has('true');
    const message = `The fact ${shortName(uid)} is about a duty, so it must be either "true" or "false".`;
    throw new OdrlError('BAD_USER_INPUT', message, path);
  };
}

const NEVER: Constraint = { type: 'or', operands: [] };

/**
 * The policy without the duties and remedies that are settled. Two duties that mean the same are one
 * dimension, so only the rules can tell them apart. A rule that can no longer apply stays, without
 * events, since what it names decides the flags of the others.
 */
export function withSettledDuties(policy: Policy, ofDuty: Ruling, ofRemedy: Ruling): Policy {
  const never = (rule: Rule): Rule => ({ ...rule, constraints: [NEVER], duties: [] });
  const less = (rule: Rule, ruling: Ruling): Rule => ({
    ...rule,
    duties: rule.duties.filter((duty) => ruling(duty) === undefined),
  });
  return {
    ...policy,
    permissions: policy.permissions.map((rule) =>
      rule.duties.some((duty) => ofDuty(duty) === false) ? never(rule) : less(rule, ofDuty),
    ),
    prohibitions: policy.prohibitions.map((rule) => {
      const rulings = rule.duties.map(ofRemedy);
      if (rulings.includes(false)) return { ...rule, duties: [] };
      return rulings.length > 0 && rulings.every(Boolean) ? never(rule) : less(rule, ofRemedy);
    }),
  };
}
