import type { Event } from './event.js';
import { rulesOf, type Constraint, type Policy, type Rule } from './policy.js';
import { longName } from './short-name.js';
import { ODRL } from './vocabulary.js';

/** The names of some policies, by which to tell what someone means who types one as we print it. */
export class NamesInUse {
  readonly operands = new Set<string>();
  /** Actions, assets, parties, values, units and the uids of rules. */
  readonly others = new Set<string>();

  constructor(policies: Iterable<Policy> = []) {
    const inConstraint = (constraint: Constraint): void => {
      if (constraint.type !== 'atomic') return constraint.operands.forEach(inConstraint);
      this.operands.add(constraint.operand);
      if (constraint.unit !== undefined) this.others.add(constraint.unit);
      for (const value of constraint.values) if (value.kind === 'name') this.others.add(value.text);
    };
    const inRule = (rule: Rule): void => {
      if (rule.uid !== undefined) this.others.add(rule.uid);
      for (const choices of [rule.actions, rule.targets, rule.assignees, rule.assigners]) {
        for (const { name, refinements } of choices) {
          if (name !== undefined) this.others.add(name);
          refinements.forEach(inConstraint);
        }
      }
      for (const { names } of rule.roles) for (const name of names) this.others.add(name);
      rule.constraints.forEach(inConstraint);
      rule.duties.forEach(inRule);
    };
    for (const policy of policies) rulesOf(policy).forEach(inRule);
  }
}

/** The text itself where it is in use, and else the name that is printed so. */
export function typedName(text: string, inUse: ReadonlySet<string>): string {
  if (inUse.has(text)) return text;
  if (inUse.has(ODRL + text)) return ODRL + text;
  const long = longName(text);
  if (long === text || inUse.has(long)) return long;
  // A document that never declared the prefix has such names as plain text.
  const prefix = text.slice(0, text.indexOf(':') + 1);
  return [...inUse].some((name) => name.startsWith(prefix)) ? text : long;
}

/** The events, with each name that is typed as we print it spelt as the policy has it. */
export function withTypedNames(events: readonly Event[], policy: Policy): Event[] {
  const { operands, others } = new NamesInUse([policy]);
  const all = new Set([...operands, ...others]);
  const known = new Map<string, string>();
  const typed = (text: string) =>
    known.get(text) ?? known.set(text, typedName(text, all)).get(text)!;
  const prefixed = (text: string) => (text.includes(':') ? typed(text) : text);
  return events.map(({ facts }) => ({
    facts: facts.map((fact) => ({
      ...fact,
      attribute: prefixed(fact.attribute),
      value: fact.datatype ? fact.value : typed(fact.value),
      unit: fact.unit && typed(fact.unit),
    })),
  }));
}
