import {
  ACTION,
  ALSO,
  ASSIGNEE,
  ASSIGNER,
  ODRL,
  OWN,
  shortName,
  STATES,
  TARGET,
  UNINTERPRETED,
  type AtomicConstraint,
  type Constraint,
  type Reading,
  type Rule,
  type Scope,
} from '../../model/index.js';
import { flatMap, toLiteral } from '../../values/index.js';
import { isMultiValued } from '../meaning/multi-valued.js';
import { constraintParts, partsOf, scopeOfRole, type Part } from '../written/parts.js';
import { describeFlags } from './describe-also.js';
import { describeName, describeValue } from './describe-values.js';

// Words for rules as they were written, where those of `describe.ts` are for what they come to.

/** `purpose` · `be` · `research or teaching`. */
export interface Phrase {
  readonly subject: string;
  /** A sign such as `≤` needs no verb in a statement. */
  readonly verb: 'be' | 'sign' | 'include' | 'satisfy';
  readonly negated?: boolean;
  readonly object: string;
}

type Wording = Pick<Phrase, 'verb' | 'negated'> & { before?: string; joiner?: string };

const SINGLE_VALUED = new Map(
  Object.entries<Wording>({
    eq: { verb: 'be', joiner: 'and' },
    neq: { verb: 'be', negated: true },
    isAnyOf: { verb: 'be' },
    isNoneOf: { verb: 'be', negated: true },
    lt: { verb: 'sign', before: '< ' },
    lteq: { verb: 'sign', before: '≤ ' },
    gt: { verb: 'sign', before: '> ' },
    gteq: { verb: 'sign', before: '≥ ' },
    isPartOf: { verb: 'be', before: 'part of ' },
    isA: { verb: 'be', before: 'a ' },
    isAllOf: { verb: 'be', before: 'all of ', joiner: 'and' },
    [STATES]: { verb: 'satisfy' },
  }),
);

const MULTI_VALUED = new Map(
  Object.entries<Wording>({
    isAnyOf: { verb: 'include' },
    isNoneOf: { verb: 'include', negated: true },
    isAllOf: { verb: 'include', joiner: 'and' },
    hasPart: { verb: 'include', joiner: 'and' },
  }),
);

const LISTED = 8;

export function listOf(texts: readonly string[], joiner: string): string {
  const shown = texts.slice(0, LISTED);
  if (texts.length > LISTED) shown.push(`${texts.length - LISTED} more`);
  const last = shown.pop() ?? 'nothing';
  return shown.length === 0 ? last : `${shown.join(', ')} ${joiner} ${last}`;
}

export function operandLabel(operand: string, scope?: Scope): string {
  return (scope ? `${scope.toLowerCase()}'s ` : '') + shortName(operand);
}

/** Undefined for a part that speaks of several things. */
export function phraseOf(part: Part, reading: Reading): Phrase | undefined {
  if (part.type === 'role') {
    const choices = part.choices.map(({ name, refinements }) => {
      const said = constraintParts(refinements, scopeOfRole(part.role));
      const named = name === undefined ? 'any' : describeName(name);
      return said.length === 0 ? named : `${named} (${describeAll(said, reading, ' and ')})`;
    });
    return { subject: shortName(part.role), verb: 'be', object: listOf(choices, 'or') };
  }
  const atom = asAtom(part.constraint);
  if (!atom) return undefined;
  const { operand, values, byReference } = atom;
  // Evaluation marks a range with a unit of our own where it leaves that range open.
  const unit = atom.unit?.startsWith(OWN) ? undefined : atom.unit;
  const word = atom.operator.replace(ODRL, '').replace(UNINTERPRETED, '');
  const wording = (isMultiValued(operand, reading) ? MULTI_VALUED.get(word) : undefined) ??
    SINGLE_VALUED.get(word) ?? { verb: 'satisfy', before: `${shortName(word)} `, joiner: 'and' };
  const { verb, negated, before = '', joiner = 'or' } = wording;
  const object =
    before +
    (byReference ? 'the value at ' : '') +
    listOf(values.map(describeValue), joiner) +
    (unit === undefined ? '' : ` ${shortName(unit)}`);
  return { subject: operandLabel(operand, part.scope), verb, negated, object };
}

const listsValues = ({ operator, values, byReference }: AtomicConstraint): boolean =>
  !byReference &&
  (operator === `${ODRL}isAnyOf` || (operator === `${ODRL}eq` && values.length === 1));

/** A choice between values of one operand reads as their list. */
function asAtom(constraint: Constraint): AtomicConstraint | undefined {
  if (constraint.type === 'atomic') return constraint;
  const atoms = constraint.type === 'or' ? constraint.operands.map(asAtom) : [];
  const [first] = atoms;
  const fits = (one?: AtomicConstraint): one is AtomicConstraint =>
    !!one && listsValues(one) && one.operand === first?.operand && one.unit === first.unit;
  if (!first || !atoms.every(fits)) return undefined;
  return { ...first, operator: `${ODRL}isAnyOf`, values: flatMap(atoms, (one) => one.values) };
}

/** The flags, where that is all that a part asks for. */
export function flagsIn(part: Part): string | undefined {
  if (part.type !== 'constraint' || part.constraint.type !== 'atomic') return undefined;
  const { operand, operator, values } = part.constraint;
  if (operand !== ALSO || operator !== `${ODRL}isAnyOf`) return undefined;
  return describeFlags(values.map((value) => toLiteral(value).text));
}

const PREPOSITIONS = new Map([
  [ACTION, ''],
  [TARGET, 'on '],
  [ASSIGNEE, 'by '],
  [ASSIGNER, 'owed to '],
]);

const JOINERS = { and: 'and', or: 'or', xone: 'or else', andSequence: 'and then' };

/** `read`, `on ex:book`, `age ≥ 18`, `purpose is research or teaching`. */
export function describePart(part: Part, reading: Reading): string {
  const phrase = phraseOf(part, reading);
  if (phrase) {
    const preposition = part.type === 'role' ? PREPOSITIONS.get(part.role) : undefined;
    if (preposition !== undefined) return preposition + phrase.object;
    return flagsIn(part) ?? `${phrase.subject} ${statedVerb(phrase)}${phrase.object}`;
  }
  if (part.type === 'role' || part.constraint.type === 'atomic')
    throw new TypeError('A role or an atomic constraint has a phrase.');
  const { constraint, scope } = part;
  const operands = constraint.operands.map((operand) => {
    const parts = constraintParts([operand], scope);
    const text = describeAll(parts, reading, ' and ');
    return parts.length > 1 ? `(${text})` : text;
  });
  return `(${listOf(operands, JOINERS[constraint.type])})`;
}

function statedVerb({ verb, negated }: Phrase): string {
  switch (verb) {
    case 'be':
      return negated ? 'is not ' : 'is ';
    case 'include':
      return negated ? 'does not include ' : 'includes ';
    default:
      return '';
  }
}

/** The phrase without its subject: `research`, `not marketing`, `≥ 18`. */
export const valueOf = ({ negated, object }: Phrase): string => (negated ? 'not ' : '') + object;

/** `purpose must be research`, or with `holds` false, `purpose must not be research`. */
export function describeDemand(part: Part, reading: Reading, holds = true): string {
  const phrase = phraseOf(part, reading);
  if (!phrase) return `${holds ? 'must hold' : 'must not hold'}: ${describePart(part, reading)}`;
  const { subject, verb, negated = false, object } = phrase;
  const must = negated === holds ? 'must not' : 'must';
  return `${subject} ${must} ${verb === 'sign' ? 'be' : verb} ${object}`;
}

export function describeAll(parts: readonly Part[], reading: Reading, separator = ' · '): string {
  return parts.map((part) => describePart(part, reading)).join(separator) || 'anything';
}

/** `read · age ≥ 18 · with the duty (attribute)`. */
export function describeWritten(rule: Rule, reading: Reading, attached = 'duty'): string {
  const duties = rule.duties.map(
    (duty) => ` · with the ${attached} (${describeWritten(duty, reading, 'consequence')})`,
  );
  return describeAll(partsOf(rule), reading) + duties.join('');
}
