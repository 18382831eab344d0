import type { AtomicConstraint, Constraint } from '../../model/index.js';
import { append, flatMap, toLiteral, type Value } from '../../values/index.js';
import { shorten } from './content.js';
import type { Session } from './session.js';
import { isStatement, statement } from './unknown.js';

/**
 * In "at most 5 per day and 100 per month", where "per" is a profile's property, the 5 would absorb
 * the 100. So where an operand is compared more than once among `constraints`, each unknown
 * property is made to name the comparison that it qualifies.
 */
export function qualifierBinder(
  { qualified, argued }: Session,
  constraints: readonly Constraint[],
): (constraint: Constraint) => Constraint {
  if (qualified.size === 0) return (one) => one;
  const uses = new Map<string, (string | undefined)[]>();
  for (const atom of constraints.flatMap(atomsOf)) append(uses, atom.operand, argued.get(atom));
  // The distance from Berlin and that from Paris are two quantities.
  const ambiguous = new Set(flatMap(uses, ([name, all]) => (new Set(all).size > 1 ? name : [])));
  const bind = (one: Constraint): Constraint => {
    if (one.type !== 'atomic') return { ...one, operands: one.operands.map(bind) };
    if (argued.has(one) && ambiguous.has(one.operand))
      return statement(one.operand, wordingOf(one));
    const comparison = qualified.get(one);
    if (!comparison || uses.get(comparison.operand)?.length === 1) return one;
    const content = isStatement(one)
      ? one.values.map((value) => toLiteral(value).text).join('')
      : wordingOf(one);
    return statement(one.operand, `${content} ${wordingOf(comparison)}`);
  };
  return bind;
}

function atomsOf(constraint: Constraint): AtomicConstraint[] {
  return constraint.type === 'atomic' ? [constraint] : constraint.operands.flatMap(atomsOf);
}

function wordingOf({ operator, values, unit = '' }: AtomicConstraint): string {
  const spell = (value: Value) => `${value.kind} ${toLiteral(value).text}`;
  return shorten(JSON.stringify([operator, values.map(spell).sort(), unit]));
}
