import {
  describeAll,
  isClock,
  isMultiValued,
  partsOf,
  withImpliedPermission,
  type Part,
} from '../engine/index.js';
import {
  ACTION,
  ASSIGNEE,
  ODRL,
  OWN,
  shortName,
  TARGET,
  type AtomicConstraint,
  type Constraint,
  type Policy,
  type Reading,
  type Rule,
} from '../model/index.js';
import { flatMap, toLiteral, type Value } from '../values/index.js';
import { DATASPACES, isDataspaceWord, nameFor, SIGNS } from './wants.js';

/** Something that the offers of a catalogue ask, and how a simple request answers it. */
export interface Choice {
  readonly kind: 'WANT' | 'ACCEPT' | 'NEVER';
  /** What it is about: `action`, `UsagePurpose`, `duties`. */
  readonly topic: string;
  /** For people. */
  readonly label: string;
  /** An entry for the list of that kind. */
  readonly text: string;
  readonly datasetCount: number;
}

type Answer = Omit<Choice, 'datasetCount'>;

const NONE = new Set<string>();

/** Short where that reads back, and otherwise in quotes. */
function typed(name: string, isTerm = false): string {
  const short = shortName(name);
  const back = nameFor({ text: short, isQuoted: false }, NONE);
  const readsBack = back === name || (isTerm && ODRL + back === name);
  const isPlain =
    /^[^\s\d"=!<>,;+.-][^\s"=!<>,;]*$/.test(short) && !/^(P[\dT]|contractAg)/.test(short);
  return readsBack && isPlain ? short : JSON.stringify(name);
}

const typedValue = (value: Value): string =>
  value.kind === 'name' ? typed(value.text) : toLiteral(value).text;

const SIGN_OF = new Map([...SIGNS].map(([sign, word]) => [ODRL + word, sign]));

/** Undefined for what a simple request cannot say. */
function typedAtom(atom: AtomicConstraint, name: string, reading: Reading): string | undefined {
  const { operand, operator, values, unit, byReference } = atom;
  if (byReference || operator.startsWith(OWN) || values.length === 0) return undefined;
  if (unit !== undefined && values.length > 1) return undefined;
  const isPlain = values.length === 1 && !isMultiValued(operand, reading);
  const isList = operator === `${ODRL}isAnyOf` && operand.endsWith('BusinessPartnerGroup');
  const equality = { [`${ODRL}eq`]: '=', [`${ODRL}neq`]: '!=' }[operator];
  const sign = isList ? undefined : (SIGN_OF.get(operator) ?? (isPlain ? equality : undefined));
  const right = values.map(typedValue).join(',') + (unit === undefined ? '' : ` ${typed(unit)}`);
  return name + (sign ?? ` ${operator.replace(ODRL, '')} `) + right;
}

function wishesFor(constraint: Constraint, reading: Reading): Answer[] {
  if (constraint.type !== 'atomic') {
    return flatMap(constraint.operands, (one) => wishesFor(one, reading));
  }
  const { operand, operator, values } = constraint;
  if (isClock(constraint, reading)) return [];
  const word = operand.slice(DATASPACES.find((start) => operand.startsWith(start))?.length ?? 0);
  const topic = isDataspaceWord(word) ? word : typed(operand, true);
  const isEach =
    operator === `${ODRL}isAnyOf` ||
    (isMultiValued(operand, reading) && /\/(isAllOf|hasPart)$/.test(operator));
  const unit = constraint.unit === undefined ? '' : ` ${typed(constraint.unit)}`;
  const texts = isEach
    ? values.map((value) => `${topic}=${typedValue(value)}${unit}`)
    : flatMap([constraint], (atom) => typedAtom(atom, topic, reading) ?? []);
  return texts.map((text) => {
    const label = text.slice(topic.length).replace(/^=/, '').replace(/^!=/, 'not ');
    return { kind: 'WANT', topic, label: label.replace(/^[<>]=?/, '$& ').trim(), text };
  });
}

function wishesOf(part: Part, reading: Reading): Answer[] {
  if (part.type === 'constraint') return part.scope ? [] : wishesFor(part.constraint, reading);
  if (part.role !== ACTION && part.role !== ASSIGNEE) return [];
  const topic = shortName(part.role);
  return flatMap(part.choices, ({ name }): Answer | never[] => {
    if (name === undefined) return [];
    const text = `${topic}=${typed(name, part.role === ACTION)}`;
    return { kind: 'WANT', topic, label: shortName(name), text };
  });
}

/** A duty to accept or a prohibition to keep to, whoever its parties are. */
function answersTo(rule: Rule, kind: 'ACCEPT' | 'NEVER', reading: Reading): Answer[] {
  const topic = kind === 'ACCEPT' ? 'duties' : 'prohibitions';
  const singly = rule.actions.length > 1 ? rule.actions.map((one) => [one]) : [rule.actions];
  return flatMap(singly, (actions): Answer | never[] => {
    const parts = partsOf({ ...rule, actions, assigners: [], roles: [] }).filter(
      (part) => kind === 'NEVER' || part.type !== 'role' || part.role === ACTION,
    );
    const pieces = parts.map((part) => {
      if (part.type === 'role') {
        const names = part.choices.map(({ name = '' }) => typed(name, part.role === ACTION));
        const isNamed = [TARGET, ASSIGNEE].includes(part.role);
        return (isNamed ? `${shortName(part.role)}=` : '') + names.join(',');
      }
      const { constraint, scope } = part;
      if (scope || constraint.type !== 'atomic') return undefined;
      return typedAtom(constraint, typed(constraint.operand, true), reading);
    });
    if (pieces.length === 0 || pieces.includes(undefined)) return [];
    return { kind, topic, label: describeAll(parts, reading), text: pieces.join('; ') };
  });
}

function answersFor(offer: { policy: Policy; reading: Reading }): Answer[] {
  const { reading } = offer;
  const { permissions, prohibitions, obligations } = withImpliedPermission(offer.policy, reading);
  const duties = [...flatMap(permissions, (rule) => rule.duties), ...obligations];
  return [
    ...flatMap(flatMap(permissions, partsOf), (part) => wishesOf(part, reading)),
    ...flatMap(duties, (rule) => answersTo(rule, 'ACCEPT', reading)),
    ...flatMap(prohibitions, (rule) => answersTo(rule, 'NEVER', reading)),
  ];
}

const KINDS = ['WANT', 'ACCEPT', 'NEVER'];

/** By kind and topic, and within a topic those that most datasets ask first. */
export function choicesIn(
  offers: readonly { place: number; content: { policy: Policy; reading: Reading } }[],
): Choice[] {
  const known = new Map<object, Answer[]>();
  const found = new Map<string, { answer: Answer; places: Set<number> }>();
  const topics = new Map([['action', 0]]);
  for (const { place, content } of offers) {
    if (!known.has(content)) known.set(content, answersFor(content));
    for (const answer of known.get(content)!) {
      const key = answer.kind + answer.text;
      if (!found.has(key)) found.set(key, { answer, places: new Set() });
      found.get(key)!.places.add(place);
      if (!topics.has(answer.topic)) topics.set(answer.topic, topics.size);
    }
  }
  return [...found.values()]
    .map(({ answer, places }) => ({ ...answer, datasetCount: places.size }))
    .sort(
      (a, b) =>
        KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) ||
        topics.get(a.topic)! - topics.get(b.topic)! ||
        b.datasetCount - a.datasetCount,
    );
}
