import {
  BROAD_ACTIONS,
  ODRL,
  type AtomicConstraint,
  type Rule,
  type Scope,
  type Vocabulary,
} from '../../model/index.js';
import {
  intervalBetween,
  partitionOf,
  type Cut,
  type Interval,
  type Kind,
  type ValueSet,
} from '../../values/index.js';
import type { Condition, Diagram, Dimension, Duty, Events, Meaning } from '../types.js';
import {
  attributeOf,
  dutyDimension,
  memberDimension,
  operandDimension,
  roleDimension,
  sequenceDimension,
  uninterpretedDimension,
} from './dimension.js';

// The stored form of a meaning: `[entries, permitted, obligations]`, and for a formula its example.
// An entry refers to earlier ones by position,
// counted after `false` (0) and `true` (1), so that sharing survives.

type Ref = number;
type Entry =
  | ['r', role: string]
  | ['o', operand: string, kind: Kind, unit: string | null, scope: Scope | null]
  | ['m', operand: string, name: string, unit: string | null, scope: Scope | null]
  | ['u', constraint: AtomicConstraint, scope: Scope | null]
  | ['s', steps: Ref[], scope: Scope | null]
  | ['f', duty: Ref]
  | ['d', hash: string, events: Ref, consequences: Ref[], structure: Rule | null]
  /** A string for `names` is the action whose whole family they are; one child stands for all. */
  | ['n', dimension: Ref, names: string[] | string, children: Ref[], otherwise: Ref]
  | ['i', dimension: Ref, cuts: string[], children: Ref[]]
  // The rest occur only under a fingerprint that starts with `s1:`.
  | ['N', dimension: Ref, names: string[] | string, except: 0 | 1]
  /** The cuts start and end the ranges in turn. `fromStart` says that the first has no lower bound. */
  | ['I', dimension: Ref, cuts: string[], fromStart: 0 | 1]
  | ['&' | '|', operands: Ref[]]
  | ['!', operand: Ref];
type Item = Events | Dimension | Duty;

export function encodeMeaning({ permitted, obligations, example }: Meaning): string {
  const entries: Entry[] = [];
  const refs = new Map<Item | string, Ref>([
    [false, 0],
    [true, 1],
  ]);

  function refTo(item: Item): Ref {
    const identity =
      typeof item === 'boolean'
        ? item
        : 'key' in item
          ? item.key
          : 'hash' in item
            ? item.hash
            : item;
    let ref = refs.get(identity);
    if (ref === undefined) {
      const entry = entryFor(item as Exclude<Item, boolean>, refTo);
      refs.set(identity, (ref = entries.push(entry) + 1));
    }
    return ref;
  }

  const roots = [refTo(permitted), obligations.map(refTo)];
  if (example) roots.push(example.map((condition) => refTo({ type: 'test', ...condition })));
  return JSON.stringify([entries, ...roots]);
}

function entryFor(item: Exclude<Item, boolean>, refTo: (item: Item) => Ref): Entry {
  if ('hash' in item) {
    return [
      'd',
      item.hash,
      refTo(item.events),
      item.consequences.map(refTo),
      item.structure ?? null,
    ];
  }
  switch (item.type) {
    case 'role':
      return ['r', shorten(item.role)];
    case 'operand':
      return ['o', shorten(item.operand), item.kind, item.unit ?? null, item.scope ?? null];
    case 'member':
      return ['m', shorten(item.operand), item.name, item.unit ?? null, item.scope ?? null];
    case 'uninterpreted':
      return ['u', item.constraint, item.scope ?? null];
    case 'sequence':
      return ['s', item.steps.map(refTo), item.scope ?? null];
    case 'duty':
      return ['f', refTo(item.duty)];
    case 'names': {
      const uniform = item.children.every((child) => child === item.children[0]);
      const children = (uniform ? item.children.slice(0, 1) : item.children).map(refTo);
      const names = familyOf(item.names) ?? item.names.map(shorten);
      return ['n', refTo(item.dimension), names, children, refTo(item.otherwise)];
    }
    case 'ranges': {
      return ['i', refTo(item.dimension), item.cuts.map(cutText), item.children.map(refTo)];
    }
    case 'test': {
      const { dimension, values } = item;
      if (values.type === 'names') {
        const names = familyOf(values.names) ?? values.names.map(shorten);
        return ['N', refTo(dimension), names, values.except ? 1 : 0];
      }
      const { cuts, children } = partitionOf(values.intervals);
      return ['I', refTo(dimension), cuts.map(cutText), children[0] ? 1 : 0];
    }
    case 'all':
    case 'any':
      return [item.type === 'all' ? '&' : '|', item.operands.map(refTo)];
    case 'not':
      return ['!', refTo(item.operand)];
  }
}

/** `text` must come from `encodeMeaning`. */
export function decodeMeaning(text: string, fingerprint: string, vocabulary?: Vocabulary): Meaning {
  const [entries, permitted, obligations, example] = JSON.parse(text) as [
    Entry[],
    Ref,
    Ref[],
    Ref[]?,
  ];
  const items: Item[] = [false, true];
  for (const entry of entries) {
    const item = itemFor(entry, items);
    items.push(
      vocabulary && (entry[0] === 'r' || entry[0] === 'o')
        ? under(vocabulary, item as Dimension)
        : item,
    );
  }
  return {
    fingerprint,
    permitted: items[permitted] as Events,
    obligations: obligations.map((ref) => items[ref] as Duty),
    ...(example && { example: example.map((ref) => conditionOf(items[ref] as Condition)) }),
  };
}

function under({ byOperand, general }: Vocabulary, dimension: Dimension): Dimension {
  const hierarchy = byOperand.get(attributeOf(dimension)) ?? general;
  const hasNames = dimension.type !== 'operand' || dimension.kind === 'name';
  return hierarchy && hasNames ? { ...dimension, hierarchy } : dimension;
}

function itemFor(entry: Entry, items: readonly Item[]): Item {
  const diagram = (ref: Ref): Diagram => items[ref] as Diagram;
  const duty = (ref: Ref): Duty => items[ref] as Duty;
  switch (entry[0]) {
    case 'r':
      return roleDimension(lengthen(entry[1]));
    case 'o':
    case 'm': {
      const qualifiers = [entry[3] ?? undefined, entry[4] ?? undefined] as const;
      return entry[0] === 'o'
        ? operandDimension(lengthen(entry[1]), entry[2], ...qualifiers)
        : memberDimension(lengthen(entry[1]), entry[2], ...qualifiers);
    }
    case 'u':
      return uninterpretedDimension(entry[1], entry[2] ?? undefined);
    case 's':
      return sequenceDimension(entry[1].map(diagram), entry[2] ?? undefined);
    case 'f':
      return dutyDimension(duty(entry[1]));
    case 'd': {
      const [, hash, events, consequences, structure] = entry;
      return {
        hash,
        events: diagram(events),
        consequences: consequences.map(duty),
        ...(structure && { structure }),
      };
    }
    case 'n': {
      const [, dimension, list, refs, otherwise] = entry;
      const names = namesIn(list);
      return {
        type: 'names',
        dimension: items[dimension] as Dimension,
        names,
        children: names.map((_, i) => diagram(refs[i] ?? (refs[0] as Ref))),
        otherwise: diagram(otherwise),
      };
    }
    case 'i':
      return {
        type: 'ranges',
        dimension: items[entry[1]] as Dimension,
        cuts: entry[2].map(cutIn),
        children: entry[3].map(diagram),
      };
    case 'N':
    case 'I': {
      const values: ValueSet =
        entry[0] === 'N'
          ? { type: 'names', except: entry[3] === 1, names: namesIn(entry[2]) }
          : rangesBetween(entry[2].map(cutIn), entry[3] === 1);
      return { type: 'test', dimension: items[entry[1]] as Dimension, values };
    }
    case '&':
    case '|':
      return { type: entry[0] === '&' ? 'all' : 'any', operands: entry[1].map(diagram) };
    case '!':
      return { type: 'not', operand: diagram(entry[1]) };
  }
}

const conditionOf = ({ dimension, values }: Condition): Condition => ({ dimension, values });
const cutText = ({ at, after }: Cut): string => (after ? '>' : '<') + at;
const cutIn = (text: string): Cut => ({ at: text.slice(1), after: text.startsWith('>') });

function rangesBetween(cuts: readonly Cut[], fromStart: boolean): ValueSet {
  const intervals: Interval[] = [];
  for (let end = fromStart ? 0 : 1; end <= cuts.length; end += 2) {
    intervals.push(intervalBetween(cuts[end - 1], cuts[end]));
  }
  return { type: 'ranges', intervals };
}

function namesIn(list: readonly string[] | string): readonly string[] {
  return typeof list === 'string' ? BROAD_ACTIONS.get(lengthen(list))! : list.map(lengthen);
}

function familyOf(names: readonly string[]): string | undefined {
  for (const [head, members] of BROAD_ACTIONS) {
    if (members.length !== names.length) continue;
    if (members.every((member, i) => member === names[i])) return shorten(head);
  }
  return undefined;
}

/** `:` stands for ODRL's namespace, and `!` protects a name that starts with either mark. */
function shorten(name: string): string {
  if (name.startsWith(ODRL)) return `:${name.slice(ODRL.length)}`;
  return name.startsWith(':') || name.startsWith('!') ? `!${name}` : name;
}

function lengthen(short: string): string {
  if (short.startsWith(':')) return ODRL + short.slice(1);
  return short.startsWith('!') ? short.slice(1) : short;
}
