import {
  ACTION,
  ASSIGNEE,
  ASSIGNER,
  CC,
  KNOWN_ACTIONS,
  longName,
  ODRL,
  OTHER_ROLES,
  TARGET,
  type Reading,
} from '../../model/index.js';
import { LEFT_OPERANDS, OPERATORS } from '../contexts/odrl-terms.js';
import { CATENA_X, CATENA_X_2025, EDC, expandPrefix } from '../contexts/prefixes.js';
import { plainSpaces } from '../syntax/no-break.js';

/** Where a name stands, which decides the ODRL terms that a bare word can be. */
export type Position = 'action' | 'leftOperand' | 'operator' | 'rightOperand' | 'thing';

export interface Resolved {
  readonly name: string;
  /** It is an ODRL term, but not spelt as ODRL 2.2 spells it. */
  readonly respelt: boolean;
}

export const NO_PREFIXES: ReadonlyMap<string, string> = new Map();
const IDS_CODES = 'https://w3id.org/idsa/code/';

const wordsIn = (namespace: string, names: readonly string[]): string[] =>
  names.filter((name) => name.startsWith(namespace)).map((name) => name.slice(namespace.length));

export const ACTION_WORDS = wordsIn(ODRL, KNOWN_ACTIONS);
export const OPERATOR_WORDS = [...OPERATORS].filter(
  (word) => !['and', 'or', 'xone', 'andSequence'].includes(word),
);
export const OPERAND_WORDS = [
  ...LEFT_OPERANDS,
  ...wordsIn(ODRL, [ACTION, TARGET, ASSIGNEE, ASSIGNER, ...OTHER_ROLES]),
];

const byLowerCase = (words: readonly string[]) => words.map((w) => [w.toLowerCase(), w] as const);
const synonyms = (table: Record<string, string>) =>
  Object.entries(table).flatMap(([word, list]) => list.split(' ').map((s) => [s, word] as const));

const ACTIONS = new Map(byLowerCase(ACTION_WORDS));
const CC_ACTIONS = new Set(wordsIn(CC, KNOWN_ACTIONS));
const OPERANDS = new Map([
  ...byLowerCase(OPERAND_WORDS),
  ...synonyms({ systemDevice: 'device system', compensatedParty: 'payeeparty' }),
]);
const EXACT_OPERANDS = new Set([...OPERAND_WORDS, 'device', 'system', 'payeeParty']);
const OPERATOR_SPELLINGS = new Map([
  ...byLowerCase(OPERATOR_WORDS),
  ...synonyms({
    eq: 'equal equals = ==',
    neq: 'neg ne noteq notequal notequals != <>',
    lt: 'lessthan <',
    lteq: 'le leq lte termlteq <=',
    gt: 'greaterthan >',
    gteq: 'ge geq gte >=',
    isAnyOf: 'in anyof oneof isoneof',
    isNoneOf: 'notin noneof',
    isAllOf: 'allof',
  }),
]);

/** The codes of the IDS Information Model that have an ODRL term. */
const IDS_TERMS: Partial<Record<Position, ReadonlyMap<string, string>>> = {
  action: idsCodes({
    use: 'USE',
    read: 'READ',
    modify: 'MODIFY',
    delete: 'DELETE',
    distribute: 'DISTRIBUTE',
    anonymize: 'ANONYMIZE',
    compensate: 'COMPENSATE',
    grantUse: 'GRANT_USE',
    nextPolicy: 'NEXT_POLICY',
    inform: 'NOTIFY',
  }),
  leftOperand: idsCodes({
    count: 'COUNT',
    dateTime: 'POLICY_EVALUATION_TIME DATE_TIME',
    elapsedTime: 'ELAPSED_TIME',
    delayPeriod: 'DELAY',
    payAmount: 'PAY_AMOUNT',
    purpose: 'PURPOSE',
    event: 'EVENT',
    recipient: 'RECIPIENT',
    absoluteSpatialPosition: 'ABSOLUTE_SPATIAL_POSITION',
  }),
  operator: idsCodes({
    eq: 'SAME_AS STRING_EQ TEMPORAL_EQUALS DURATION_EQ',
    lt: 'BEFORE SHORTER',
    lteq: 'SHORTER_EQ',
    gt: 'AFTER LONGER',
    gteq: 'LONGER_EQ',
  }),
};

function idsCodes(table: Record<string, string>): ReadonlyMap<string, string> {
  return new Map(synonyms(table).map(([code, word]) => [IDS_CODES + code, word]));
}

const without = (namespace: string, name: string): string =>
  name.startsWith(namespace) && name !== namespace ? name.slice(namespace.length) : name;

/** The word of ODRL that a name stands for in this position. */
function odrlWord(name: string, position: Position): string | undefined {
  const word = IDS_TERMS[position]?.get(name) ?? without(ODRL, name);
  switch (position) {
    case 'action':
      return ACTIONS.get(word.toLowerCase());
    case 'operator':
      return OPERATOR_SPELLINGS.get(without(IDS_CODES, word).toLowerCase().replace(/[-_ ]/g, ''));
    case 'leftOperand':
      // A bare `Purpose` may be a profile's own operand; `odrl:Purpose` can only be a slip.
      return word !== name || EXACT_OPERANDS.has(word)
        ? OPERANDS.get(word.toLowerCase())
        : undefined;
    case 'rightOperand':
      return word === 'policyUsage' ? word : undefined;
    case 'thing':
      return undefined;
  }
}

function asTerm(expanded: string, position: Position): Resolved {
  const name = without(EDC, expanded);
  const word = odrlWord(name, position);
  const exact = word === without(ODRL, name);
  if (position === 'action' && !exact && CC_ACTIONS.has(name)) {
    return { name: CC + name, respelt: false };
  }
  return word === undefined ? { name, respelt: false } : { name: ODRL + word, respelt: !exact };
}

/** Only these characters can change under normalisation, which is slow even where none does. */
const MAY_CHANGE = /[^ -\x9f\xa1-\u02ff]/;

export function tidy(text: string): string {
  const trimmed = text.trim();
  return MAY_CHANGE.test(trimmed) ? plainSpaces(trimmed).normalize('NFC') : trimmed;
}

function resolveUnaliased(text: string, position: Position, prefixes: ReadonlyMap<string, string>) {
  const expanded = tidy(expandPrefix(tidy(text), prefixes));
  return { expanded, resolved: asTerm(expanded, position) };
}

/** Most names are ODRL's own, bare or in full, where no prefix can change them. */
const USUAL_NAMES = new Map(
  (['action', 'leftOperand', 'operator', 'thing'] as const).map((position: Position) => {
    const words = [...ACTION_WORDS, ...OPERAND_WORDS, ...OPERATOR_WORDS];
    const texts = [...words, ...words.map((word) => ODRL + word)];
    return [
      position,
      new Map(texts.map((text) => [text, resolveUnaliased(text, position, NO_PREFIXES)])),
    ];
  }),
);

/** Resolves names the same way whether they came as an IRI, a prefixed name or text. */
export class Names {
  private readonly whole = new Map<string, string>();
  /** Longest first, so that the most specific namespace wins. */
  private readonly namespaces: { from: string; to: string }[] = [];

  /** The names of Catena-X that have been resolved, as they were before any alias. */
  readonly ofCatenaX = new Set<string>();

  constructor(aliases: Reading['aliases']) {
    // A name that is typed as we print it, such as `ex:a`, may be that text or the IRI.
    const printed = aliases
      .filter(({ from }) => longName(from) !== expandPrefix(from, NO_PREFIXES))
      .filter(({ from }) => longName(from) !== from)
      .map(({ from, to }) => ({ from: longName(from), to: longName(to) }));
    for (const alias of [...printed, ...aliases]) {
      const from = expandPrefix(tidy(alias.from), NO_PREFIXES);
      const to = expandPrefix(tidy(alias.to), NO_PREFIXES);
      if (/[/#:]$/.test(from)) this.namespaces.push({ from, to });
      else this.whole.set(without(EDC, from), to);
    }
    this.namespaces.sort((a, b) => b.from.length - a.from.length);
  }

  resolve(text: string, position: Position, prefixes = NO_PREFIXES): Resolved {
    const { expanded, resolved } =
      USUAL_NAMES.get(position)?.get(text) ?? resolveUnaliased(text, position, prefixes);
    if (expanded.startsWith(CATENA_X) || expanded.startsWith(CATENA_X_2025))
      this.ofCatenaX.add(expanded);
    const aliased = this.alias(expanded, resolved.name);
    return aliased === undefined ? resolved : asTerm(aliased, position);
  }

  /** Aliases apply once: the result of one is not looked up again. */
  private alias(expanded: string, term: string): string | undefined {
    if (this.whole.size === 0 && this.namespaces.length === 0) return undefined;
    const word = term === expanded ? undefined : this.whole.get(without(EDC, expanded));
    const whole = word ?? this.whole.get(term) ?? this.whole.get(without(ODRL, term));
    if (whole !== undefined) return whole;
    const match = this.namespaces.find(({ from }) => expanded.startsWith(from));
    return match && match.to + expanded.slice(match.from.length);
  }
}
