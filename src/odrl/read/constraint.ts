import { ODRL, OWN, type AtomicConstraint, type Constraint } from '../../model/index.js';
import { flatMap, nameValue } from '../../values/index.js';
import { withConnectiveAsKey } from './connective.js';
import { contentOfNode } from './content.js';
import { has, isBlank } from './description.js';
import { ATOM_KEYS, LOGICAL_KEYS } from './keys.js';
import { readArguments } from './left-operand.js';
import { quote } from './messages.js';
import { isTerm, wrappedNameOf } from './name.js';
import type { Position } from './names.js';
import { readRightOperand } from './right-operand.js';
import { invalid, itemsOf, pathTo, type Item, type Part, type Session } from './session.js';
import { isAllKnown, keepUnknown, shape, statement, suggestKey, unknownKeys } from './unknown.js';

const CLASSES = 'Constraint LogicalConstraint AtomicConstraint Refinement';
const CONSTRAINT = shape([...ATOM_KEYS, ...LOGICAL_KEYS], CLASSES);

/** The constraints under some keys of a part, all of which must hold. */
export function readConstraints(session: Session, part: Part, ...keys: string[]): Constraint[] {
  const items = flatMap(keys, (key) => itemsOf(part, key));
  return items.map((item) => readConstraint(session, item)).filter(saysSomething);
}

function readConstraint(session: Session, item: Item): Constraint {
  const written = session.describeOrFind(item);
  const part = withNameAsLeftOperand(session, withConnectiveAsKey(session, written));
  if (part.properties.size === 0 && !isBlank(part.id)) {
    throw invalid(`The constraint ${quote(part.id ?? '')} is named but not described.`, item.path);
  }
  session.reportKeys(part);
  const operators = LOGICAL_KEYS.filter((key) => part.properties.has(key));
  const isAtomic = has(part, ...ATOM_KEYS) || operators.length === 0;
  if (isAtomic && isProfileConstraint(session, part)) {
    const message =
      'This constraint is written in terms other than ODRL’s, so it is uninterpreted.';
    session.warn('UNKNOWN_PROPERTY', message, part.path);
    return statement(`${OWN}constraint`, contentOfNode(session, item));
  }

  if (isAtomic && lacksLeftOperand(session, part)) {
    const message = 'This constraint has no left operand, so it is uninterpreted.';
    session.warn('MISSING_LEFT_OPERAND', message, part.path);
    return statement(`${OWN}constraint`, contentOfNode(session, item));
  }

  const [logicals, atoms, qualifiers] = session.within(written, 'constraint', () => {
    const inner = operators.map((key) => readLogical(session, part, key));
    if (isAtomic) return [inner, ...readAtomic(session, part)] as const;
    return [inner, [], keepUnknown(session, part, CONSTRAINT)] as const;
  });
  if (operators.filter((key) => has(part, key)).length + Number(isAtomic) > 1) {
    const message = 'One constraint has several operators. All of them must hold.';
    session.warn('MIXED_CONSTRAINT', message, part.path);
  }
  const operands = [...logicals.filter(saysSomething), ...atoms, ...qualifiers];
  if (operands.length === 1) return operands[0]!;
  if (qualifiers.length === 0) return { type: 'and', operands };
  session.isQualified = true;
  return { type: 'and', operands, qualifiers: qualifiers.length };
}

function saysSomething(constraint: Constraint): boolean {
  return constraint.type !== 'and' || constraint.operands.length > 0;
}

function readLogical(
  session: Session,
  part: Part,
  type: (typeof LOGICAL_KEYS)[number],
): Constraint {
  const operands = itemsOf(part, type).map((item) => readConstraint(session, item));
  if (operands.length > 0) return { type, operands };
  const path = pathTo(part, type);
  if (type === 'xone' && session.dialect !== 'EDC')
    throw invalid('This "xone" has no operands, so it can never hold.', path);
  session.warn(
    'EMPTY_LOGICAL_CONSTRAINT',
    `An empty ${quote(type)} is read as no constraint.`,
    path,
  );
  return { type: 'and', operands: [] };
}

/** A part that ODRL requires is missing, and a profile's property may stand in for it. */
function isProfileConstraint(session: Session, part: Part): boolean {
  if (missingPart(part) === undefined || operandAsKey(session, part) !== undefined) return false;
  const unknown = unknownKeys(part, CONSTRAINT);
  return unknown.some((key) => key.includes(':')) && unknown.every((key) => suggestKey(key) === '');
}

/** It says something, and no key of it is a misspelling to point out. */
function lacksLeftOperand(session: Session, part: Part): boolean {
  if (has(part, 'leftOperand') || operandAsKey(session, part) !== undefined) return false;
  const isMisspelt = unknownKeys(part, CONSTRAINT).some((key) => suggestKey(key) !== '');
  return !isMisspelt && has(part, 'rightOperand', 'rightOperandReference');
}

function missingPart(part: Part): string | undefined {
  if (!has(part, 'leftOperand')) return 'leftOperand';
  if (!has(part, 'operator', 'operand')) return 'operator';
  return has(part, 'rightOperand', 'rightOperandReference') ? undefined : 'rightOperand';
}

/** The JSON of ODRL 2.1 called the left operand `name`. */
function withNameAsLeftOperand(session: Session, part: Part): Part {
  const key = ['name', `${ODRL}name`].find((name) => has(part, name));
  if (key === undefined || has(part, 'leftOperand') || !has(part, 'rightOperand')) return part;
  // Next to a profile's own left operand, `name` is more likely a label.
  if (unknownKeys(part, CONSTRAINT).some((other) => /leftoperand$/i.test(other))) return part;
  const message = 'The key "name" is read as "leftOperand", as in ODRL 2.1.';
  session.warn('ODRL_21_CONSTRAINT', message, part.path);
  const properties = new Map([...part.properties].filter(([name]) => name !== key));
  return { ...part, properties: properties.set('leftOperand', part.properties.get(key) ?? []) };
}

/** ODRL 2.1 wrote the left operand as a key: `[ odrl:count 1 ; odrl:operator odrl:lteq ]`. */
function operandAsKey(session: Session, part: Part): string | undefined {
  if (has(part, 'leftOperand', 'rightOperand', 'rightOperandReference')) return undefined;
  if (!has(part, 'operator', 'operand')) return undefined;
  const unknown = unknownKeys(part, CONSTRAINT);
  const operands = unknown.filter((key) =>
    isTerm(session.names.resolve(key, 'leftOperand').name, 'leftOperand'),
  );
  const candidates = operands.length > 0 ? operands : unknown.filter((key) => key.includes(':'));
  return candidates.length === 1 ? candidates[0] : undefined;
}

function readAtomic(
  session: Session,
  part: Part,
): [comparisons: AtomicConstraint[], qualifiers: AtomicConstraint[]] {
  const key = operandAsKey(session, part);
  const missing = key === undefined ? missingPart(part) : undefined;
  if (missing !== undefined) {
    const hint = unknownKeys(part, CONSTRAINT).map((unknown) => {
      const suggestion = suggestKey(unknown);
      return suggestion && ` It has the unknown key ${quote(unknown)}.${suggestion}`;
    });
    throw invalid(`This constraint has no ${missing}.${hint.find(Boolean) ?? ''}`, part.path);
  }
  if (key !== undefined) {
    const message = `The key ${quote(key)} is read as a left operand, as in ODRL 2.1.`;
    session.warn('ODRL_21_CONSTRAINT', message, part.path);
  }
  if (has(part, 'operand')) {
    session.warn('KEY_SPELLING', 'The key "operand" is read as "operator".', part.path);
  }

  const operand =
    key === undefined
      ? (onlyName(session, part, 'leftOperand', 'leftOperand') ?? '')
      : session.names.resolve(key, 'leftOperand').name;
  const operator = onlyName(session, part, 'operator', 'operator', 'operand') ?? '';
  const unit = onlyName(session, part, 'thing', 'unit');
  const datatype = onlyName(session, part, 'thing', 'dataType');
  const atom = (right: Pick<AtomicConstraint, 'operator' | 'values'>): AtomicConstraint =>
    unit
      ? { type: 'atomic', operand, operator: right.operator, unit, values: right.values }
      : { type: 'atomic', operand, operator: right.operator, values: right.values };

  const atoms: AtomicConstraint[] = [];
  const values = itemsOf(part, key ?? 'rightOperand');
  if (values.length > 0) {
    atoms.push(atom(readRightOperand(session, values, { operand, operator, datatype })));
  }
  const references = itemsOf(part, 'rightOperandReference').map((item) =>
    nameValue(wrappedNameOf(session, item, 'thing') ?? contentOfNode(session, item)),
  );
  if (references.length > 0)
    atoms.push({ ...atom({ operator, values: references }), byReference: true });

  // Naming the operand keeps a profile's property with the constraint that it qualifies.
  const known = key === undefined ? CONSTRAINT : shape([...CONSTRAINT.keys, key], CLASSES);
  const unknown = isAllKnown(part, known)
    ? []
    : keepUnknown(session, part, known, ` on ${JSON.stringify(operand)}`);
  const qualifiers = unknown.concat(
    readArguments(session, part, 'leftOperand', operand),
    readArguments(session, part, 'operator', operator),
    unit ? readArguments(session, part, 'unit', unit) : [],
  );
  return [atoms, qualifiers];
}

function onlyName(
  session: Session,
  part: Part,
  position: Position,
  ...keys: [string, ...string[]]
): string | undefined {
  const items = flatMap(keys, (key) => itemsOf(part, key));
  if (items.length === 0) return undefined;
  const nameOf = (item: Item): string => {
    const name = wrappedNameOf(session, item, position) ?? contentOfNode(session, item);
    if (name === '{}') throw invalid(`The ${keys[0]} is empty.`, item.path);
    return name;
  };
  if (items.length === 1) return nameOf(items[0]!);
  const names = new Set(items.map(nameOf));
  if (names.size <= 1) return [...names][0];
  const listed = [...names].slice(0, 3).map(quote).join(', ');
  throw invalid(
    `A constraint has one ${keys[0]}, but this one has ${names.size}: ${listed}.`,
    part.path,
  );
}
