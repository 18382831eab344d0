import {
  ACTION,
  ASSIGNEE,
  isRole,
  NamesInUse,
  ODRL,
  OdrlError,
  shortName,
  TARGET,
  typedName,
  VERBATIM_NAME,
  XSD,
  type Problem,
} from '../model/index.js';
import { CATENA_X, CATENA_X_2025, expandPrefix, TRACTUS_X } from '../odrl/index.js';
import { append, flatMap } from '../values/index.js';

/** A simple request, without ODRL. docs/questions.md has the syntax. */
export interface Wants {
  /** What you want to do and what is true of you: `action=use`, `purpose=a,b`, `count<=5`. */
  readonly want?: readonly string[];
  /** Duties that you would take on: `attribute`, `compensate; payAmount<=100 EUR`. */
  readonly accept?: readonly string[];
  /** What you will not do: `commercialize`, `use; purpose=marketing`. */
  readonly never?: readonly string[];
}

/** Text in quotes is a name exactly as it stands. */
interface Word {
  readonly text: string;
  readonly isQuoted: boolean;
}

interface Said {
  readonly name: Word;
  readonly operator: string;
  readonly values: readonly Word[];
  readonly unit?: Word;
}

export const SIGNS = new Map([
  ['=', 'isAnyOf'],
  ['!=', 'isNoneOf'],
  ['<', 'lt'],
  ['<=', 'lteq'],
  ['>', 'gt'],
  ['>=', 'gteq'],
]);

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const CONDITION = new RegExp(
  String.raw`^(${QUOTED}|[^\s"=!<>]+)(?:\s*(!=|<=|>=|=|<|>)\s*|\s+([^\s=!<>]+)\s+)(\S.*)$`,
  's',
);
const AMOUNT = new RegExp(String.raw`^([-+]?\d[\d.,]*|${QUOTED})\s+(${QUOTED}|[^\s,\d][^\s,]*)$`);

function refuse(text: string, advice: string): never {
  throw new OdrlError('BAD_USER_INPUT', `Cannot read ${JSON.stringify(text)}. ${advice}`);
}

/** Splits at a mark that stands outside quotes. */
function split(text: string, mark: string): string[] {
  const pieces = [''];
  for (const [token] of text.matchAll(new RegExp(`${QUOTED}|[^]`, 'g'))) {
    if (token === mark) pieces.push('');
    else pieces[pieces.length - 1] += token;
  }
  return pieces.map((piece) => piece.trim());
}

function wordOf(text: string, whole: string): Word {
  if (text === '') refuse(whole, 'Something is missing before or after a comma or semicolon.');
  if (!text.startsWith('"')) return { text, isQuoted: false };
  try {
    return { text: JSON.parse(text) as string, isQuoted: true };
  } catch {
    return refuse(whole, 'Text in quotes is written as in JSON.');
  }
}

const LONGEST = 10_000;

function parse(text: string): Said {
  const [, name, sign, word, rest] = (text.length <= LONGEST && CONDITION.exec(text.trim())) || [];
  if (name === undefined || rest === undefined) {
    refuse(
      text.slice(0, 100),
      'Write it like purpose=research, count<=5 or "spatial isPartOf EU".',
    );
  }
  const [, amount = rest, unit] = AMOUNT.exec(rest) ?? [];
  const values = split(amount, ',').map((value) => wordOf(value, text));
  if (values.length > 1 && /^[<>]/.test(sign ?? '')) refuse(text, `${sign} takes one value.`);
  return {
    name: wordOf(name, text),
    operator: sign ?? word!,
    values,
    unit: unit === undefined ? undefined : wordOf(unit, text),
  };
}

const NO_PREFIXES = new Map<string, string>();
const localName = (name: string): string => name.replace(/^.*[/#]/s, '');
export const isDataspaceWord = (text: string): boolean => /^[A-Z][\w.]*$/.test(text);
export const DATASPACES = [CATENA_X, CATENA_X_2025, TRACTUS_X];

/** The name that is printed so, or else the one in use that ends so. */
export function nameFor({ text, isQuoted }: Word, inUse: ReadonlySet<string>): string {
  if (isQuoted || inUse.has(text)) return text;
  const name = expandPrefix(typedName(text, inUse), NO_PREFIXES);
  if (name !== text) return name;
  const [only, ...others] = [...inUse].filter((one) => localName(one) === text);
  return only !== undefined && others.length === 0 ? only : text;
}

const ROLE_KEYS = new Map([
  [ACTION, 'action'],
  [TARGET, 'target'],
  [ASSIGNEE, 'assignee'],
]);

/** Writes simple requests as ODRL. `inUse` tells it what a short or bare name stands for. */
class RequestWriter {
  readonly warnings: Problem[] = [];

  constructor(private readonly inUse: NamesInUse | undefined) {}

  #name(word: Word, kind: 'operands' | 'others'): string {
    return nameFor(word, this.inUse?.[kind] ?? new Set());
  }

  #value(word: Word): unknown {
    const name = this.#name(word, 'others');
    return word.isQuoted ? { '@value': name, '@type': VERBATIM_NAME } : name;
  }

  /** What is true of the requester is so in whichever namespace an offer asks about it. */
  #spellings(name: Word): string[] {
    const { text, isQuoted } = name;
    const { operands = new Set<string>() } = this.inUse ?? {};
    const all = new Set([this.#name(name, 'operands')]);
    if (!isQuoted && !text.includes(':')) {
      for (const one of operands) if (localName(one) === text) all.add(one);
      if (isDataspaceWord(text)) for (const start of ['', ...DATASPACES]) all.add(start + text);
    }
    const isUsed = [...all].some((one) => operands.has(one) || operands.has(ODRL + one));
    if (this.inUse && !isUsed && !/^(dateTime|elapsedTime)$/.test(text)) {
      const listed = [...operands].slice(0, 10).map(shortName).join(', ');
      const message = `No offer has a condition on ${text}.${listed && ` They speak of ${listed}.`}`;
      this.warnings.push({ code: 'UNUSED_CONDITION', message });
    }
    return [...all];
  }

  #constraints({ operator: given, values, unit }: Said, leftOperand: string): object[] {
    const isGroup = leftOperand.endsWith('BusinessPartnerGroup');
    const equals = isGroup ? 'isAllOf' : values.length === 1 ? 'eq' : 'isAnyOf';
    const operator = given === '=' ? equals : (SIGNS.get(given) ?? given);
    const constraint = (rightOperand: unknown[]) => ({
      leftOperand,
      operator,
      rightOperand,
      ...(unit && { unit: this.#name(unit, 'others') }),
    });
    return [
      constraint(values.map((value) => this.#value(value))),
      ...this.#asNumbers(values).map(constraint),
    ];
  }

  /** Nothing says whether 1.5 is a number or a version, so a wish answers for both. */
  #asNumbers(values: readonly Word[]): unknown[][] {
    const isNumeral = ({ text, isQuoted }: Word) => !isQuoted && /^-?\d+(\.\d+)?$/.test(text);
    if (!values.every(isNumeral) || !values.some(({ text }) => text.includes('.'))) return [];
    return [values.map(({ text }) => ({ '@value': text, '@type': `${XSD}decimal` }))];
  }

  rule(conditions: readonly Said[], isWish: boolean): Record<string, unknown[]> {
    const rule = new Map<string, unknown[]>();
    for (const said of conditions) {
      const { name, operator, values } = said;
      const operand = name.isQuoted ? name.text : expandPrefix(name.text, NO_PREFIXES);
      const role = [operand, ODRL + operand].find(isRole);
      const key = operator === '=' && role !== undefined ? ROLE_KEYS.get(role) : undefined;
      if (key) {
        for (const value of values) append(rule, key, this.#value(value));
        continue;
      }
      const spellings = role
        ? [role]
        : isWish
          ? this.#spellings(name)
          : [this.#name(name, 'operands')];
      for (const constraint of flatMap(spellings, (one) =>
        this.#constraints(said, one).slice(isWish ? 0 : -1),
      )) {
        append(rule, 'constraint', constraint);
      }
    }
    return Object.fromEntries(rule);
  }

  /** `ACTION; CONDITION; …`, where the action may be left out. */
  ruleFrom(text: string): object {
    const conditions = split(text, ';').map((piece, at): Said => {
      if (at > 0 || CONDITION.test(piece)) return parse(piece);
      const values = split(piece, ',').map((value) => wordOf(value, text));
      return { name: { text: 'action', isQuoted: false }, operator: '=', values };
    });
    return this.rule(conditions, false);
  }
}

/** `a=1` and `a=2` are `a=1,2`. */
function joined(all: readonly Said[]): Said[] {
  const lists = new Map<unknown, Said>();
  for (const said of all) {
    const key = said.operator === '=' ? JSON.stringify([said.name, said.unit]) : said;
    lists.set(key, { ...said, values: [...(lists.get(key)?.values ?? []), ...said.values] });
  }
  return [...lists.values()];
}

/** One permission, to `use` unless an action is wanted. */
export function writeRequest({ want = [], accept = [], never = [] }: Wants, inUse?: NamesInUse) {
  const writer = new RequestWriter(inUse);
  const document = {
    '@context': 'http://www.w3.org/ns/odrl.jsonld',
    '@type': 'Request',
    permission: [{ action: ['use'], ...writer.rule(joined(want.map(parse)), true) }],
    ...(never.length > 0 && { prohibition: never.map((text) => writer.ruleFrom(text)) }),
    ...(accept.length > 0 && { obligation: accept.map((text) => writer.ruleFrom(text)) }),
  };
  return { document, warnings: writer.warnings };
}
