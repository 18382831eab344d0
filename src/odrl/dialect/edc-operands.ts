import { ODRL, type AtomicConstraint, type Constraint } from '../../model/index.js';
import { flatMap, nameValue, type Value } from '../../values/index.js';
import { CATENA_X, CATENA_X_2025, TRACTUS_X } from '../contexts/prefixes.js';

// What the left operands of Catena-X, Tractus-X and sovity mean to their connectors.

interface Operand {
  /** Where its one name is. The default is Catena-X's legacy namespace. */
  readonly namespace?: string;
  readonly isMultiValued?: true;
  /** Operators that are read as others. */
  readonly operators?: Readonly<Record<string, string>>;
  readonly inProhibitions?: Readonly<Record<string, string>>;
}

const HOLDS = { isMultiValued: true, operators: { eq: 'isAnyOf' } } as const;
const UP_TO = { operators: { eq: 'lteq' } } as const;

const OPERANDS: ReadonlyMap<string, Operand> = new Map(
  Object.entries<Operand>({
    BusinessPartnerNumber: { namespace: TRACTUS_X },
    BusinessPartnerGroup: { namespace: TRACTUS_X, isMultiValued: true },
    FrameworkAgreement: HOLDS,
    ContractReference: HOLDS,
    UsageRestriction: { ...HOLDS, inProhibitions: { isAllOf: 'isAnyOf' } },
    DataUsageEndDate: UP_TO,
    DataUsageEndDurationDays: UP_TO,
  }),
);

const REFERRING_CONNECTOR = 'REFERRING_CONNECTOR';
const BARE_WORDS = new Map([
  ['BusinessPartnerNumber', 'BusinessPartnerNumber'],
  [REFERRING_CONNECTOR, 'BusinessPartnerNumber'],
]);

/** The local name of an operand of Catena-X or Tractus-X, whichever namespace it is in. */
export function dataspaceWord(operand: string): string | undefined {
  if (!operand.startsWith('https://w3id.org/')) return BARE_WORDS.get(operand);
  const namespace = [CATENA_X, CATENA_X_2025, TRACTUS_X].find((one) => operand.startsWith(one));
  return namespace && operand.slice(namespace.length);
}

const nameFor = (word: string): string => (OPERANDS.get(word)?.namespace ?? CATENA_X) + word;

export function edcOperand(operand: string): string {
  const word = dataspaceWord(operand);
  return word === undefined ? operand : nameFor(word);
}

export const EDC_MULTI_VALUED = flatMap(OPERANDS, ([word, { isMultiValued }]) =>
  isMultiValued ? nameFor(word) : [],
);

const FRAMEWORK = nameFor('FrameworkAgreement');

/** An operand and a value, of a constraint or of a fact, in their one spelling. */
export function edcComparand(written: string, value: Value): { operand: string; value: Value } {
  const operand = edcOperand(written);
  if (!operand.startsWith(FRAMEWORK) || value.kind !== 'name') return { operand, value };
  const useCase = /^\.(.+)/.exec(operand.slice(FRAMEWORK.length))?.[1];
  const version = /^active(:.+)?$/.exec(value.text);
  const name = useCase && version ? useCase + (version[1] ?? '') : value.text;
  if (operand !== FRAMEWORK && name === value.text) return { operand, value };
  const isIri = name.includes('://');
  return {
    operand: FRAMEWORK,
    value: nameValue(isIri ? name : name.charAt(0).toUpperCase() + name.slice(1)),
  };
}

const wordOf = ({ operator }: AtomicConstraint): string => operator.replace(ODRL, '');

function asList(atom: AtomicConstraint): AtomicConstraint {
  const [only, ...others] = atom.values;
  const isText = only?.kind === 'name' && others.length === 0 && only.text.includes(',');
  const pieces = isText ? only.text.split(',').map((piece) => piece.trim()) : [];
  const values = isText ? pieces.filter(Boolean).map(nameValue) : atom.values;
  return { ...atom, operator: `${ODRL}isAnyOf`, values };
}

/** On partner numbers and groups, `isPartOf` and `isA` mean "in this list". */
export function withPartnerList(atom: AtomicConstraint): AtomicConstraint {
  if (atom.operator !== `${ODRL}isPartOf` && atom.operator !== `${ODRL}isA`) return atom;
  const word = dataspaceWord(atom.operand) ?? atom.operand;
  return /^BusinessPartner(Number|Group)$/.test(word) && !atom.byReference ? asList(atom) : atom;
}

const ALWAYS: Constraint = { type: 'and', operands: [] };

export function withEdcOperand(atom: AtomicConstraint, prohibits: boolean): Constraint {
  const [first] = atom.values;
  const isEq = atom.operator === `${ODRL}eq` && !atom.byReference;
  const isTrue = atom.values.length === 1 && first?.kind === 'name' && first.text === 'true';
  if (atom.operand === 'ALWAYS_TRUE' && isEq && isTrue) return ALWAYS;
  if (dataspaceWord(atom.operand) === undefined) return atom;
  if (atom.byReference) return { ...atom, operand: edcOperand(atom.operand) };

  const listed = atom.operand === REFERRING_CONNECTOR && isEq ? asList(atom) : atom;
  const read = listed.values.map((value) => edcComparand(atom.operand, value));
  const operand = read[0]?.operand ?? edcOperand(atom.operand);
  if (read.some((one) => one.operand !== operand))
    return { ...atom, operand: edcOperand(atom.operand) };

  const { operators, inProhibitions } = OPERANDS.get(dataspaceWord(operand) ?? '') ?? {};
  const replacements = new Map(
    Object.entries({ ...(read.length === 1 && operators), ...(prohibits && inProhibitions) }),
  );
  const replacement = replacements.get(wordOf(listed));
  const operator = replacement === undefined ? listed.operator : ODRL + replacement;
  return { ...listed, operand, operator, values: read.map(({ value }) => value) };
}
