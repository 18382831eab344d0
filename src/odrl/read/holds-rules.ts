import { ODRL } from '../../model/index.js';
import { flatMap } from '../../values/index.js';
import { has, isBlank } from './description.js';
import { isDescriptive, isGeneral } from './descriptive.js';
import { isPolicy } from './find-policies.js';
import { ATOM_KEYS, DUTY_KEYS, KEYS, LOGICAL_KEYS, RULE_KEYS } from './keys.js';
import { itemsOf, type Part, type Session } from './session.js';

const RULE_CONTENT = [
  ...RULE_KEYS,
  ...DUTY_KEYS,
  ...LOGICAL_KEYS,
  ...ATOM_KEYS,
  'action',
  'constraint',
  'refinement',
];
const RULE_CLASSES = ['Permission', 'Prohibition', 'Duty', 'Constraint'].map((word) => ODRL + word);

/** True when a rule or constraint can be reached from a property without entering another policy. */
export function holdsRules(session: Session, holder: Part, key: string): boolean {
  if (RULE_CONTENT.includes(key)) return true;
  const seen = new Set<Part['properties']>();
  const pending = itemsOf(holder, key);
  for (let item = pending.pop(); item; item = pending.pop()) {
    const part = session.describe(item);
    const inPlace = item.term.type === 'node' && item.term.properties.size > 0;
    const elsewhere = !inPlace && !isBlank(part.id);
    // Metadata that names a rule or policy, such as `dct:replaces`, only cites it.
    const isCited = (isGeneral(key) && !isBlank(part.id)) || (elsewhere && isPolicy(part));
    if (isCited || seen.has(part.properties)) continue;
    if (has(part, ...RULE_CONTENT) || part.types.some((type) => RULE_CLASSES.includes(type)))
      return true;
    seen.add(part.properties);
    if (elsewhere) continue;
    for (const inner of part.properties.keys()) {
      for (const next of itemsOf(part, inner)) pending.push(next);
    }
  }
  return false;
}

/** The descriptive properties that hold more than a description. */
export function rulesUnderDescriptions(session: Session, part: Part, onPolicy = false): string[] {
  return flatMap(part.properties, ([key, terms]) =>
    !KEYS.includes(key) && isDescriptive(key, terms, onPolicy) && holdsRules(session, part, key)
      ? key
      : [],
  );
}
