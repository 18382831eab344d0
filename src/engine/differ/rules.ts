import { ACTION, ASSIGNEE, ASSIGNER, TARGET } from '../../model/index.js';
import { flatMap } from '../../values/index.js';
import type { Budget } from '../budget.js';
import { FormulaBuilder } from '../formula/builder.js';
import { isWithin, meet } from '../formula/events.js';
import type { Diagram } from '../types.js';
import { describeAll, describeWritten, listOf } from '../words/describe-part.js';
import { describeName, describeValue } from '../words/describe-values.js';
import type { Part } from '../written/parts.js';
import { added, changed, removed, type Difference, type DifferenceKind } from './difference.js';
import {
  ACTION_TOPIC,
  areAlike,
  describeFacet,
  keyOf,
  type Facet,
  type Outline,
} from './facets.js';
import { pairUp, withoutShared } from './pairs.js';

type Noun = 'permission' | 'prohibition' | 'obligation' | 'duty' | 'remedy' | 'consequence';

const NOUNS: Record<Noun, { kind: DifferenceKind; attached: Noun }> = {
  permission: { kind: 'RULE', attached: 'duty' },
  prohibition: { kind: 'PROHIBITION', attached: 'remedy' },
  obligation: { kind: 'OBLIGATION', attached: 'consequence' },
  duty: { kind: 'DUTY', attached: 'consequence' },
  remedy: { kind: 'DUTY', attached: 'consequence' },
  consequence: { kind: 'DUTY', attached: 'consequence' },
};

const KINDS_OF_ROLES = new Map<string | undefined, DifferenceKind>([
  [ACTION, 'ACTION'],
  [TARGET, 'SUBJECT'],
  [ASSIGNEE, 'SUBJECT'],
]);

export interface Bench {
  readonly budget: Budget;
  readonly idOf: (events: Diagram) => number;
}

/** What differs between two lists of rules of one kind. */
export function ruleDifferences(
  noun: Noun,
  left: readonly Outline[],
  right: readonly Outline[],
  bench: Bench,
  within: readonly string[] = [],
): Difference[] {
  const { kind, attached } = NOUNS[noun];
  const [a, b] = withoutShared(left, right, (outline) => keyOf(outline, bench.idOf));
  const isLastPair = noun === 'permission' && a.length === 1 && b.length === 1;
  const { pairs, onlyLeft, onlyRight } = pairUp(
    a,
    b,
    (x, y) => (isLastPair ? 1 : similarity(x, y, noun)),
    bench.budget,
  );

  // Permissions and prohibitions add up, so one that the other side has in other words is no news.
  const addsUp = noun === 'permission' || noun === 'prohibition';
  const isCovered = (outline: Outline, others: readonly Outline[]): boolean => {
    const { budget } = bench;
    const formulas = new FormulaBuilder(budget);
    const eventsOf = ({ facets }: Outline) =>
      formulas.all([...facets.values()].map(({ events }) => events));
    const own = addsUp && formulas.settle(eventsOf(outline));
    if (own === false) return false;
    budget.spendOnNode(others.length >> 3);
    const alike = others.filter((one) => one.dutyKey === outline.dutyKey && mayMeet(one, outline));
    return isWithin(own, formulas.any(alike.map(eventsOf)), budget);
  };
  const isAlone = left.length === 1 && right.length === 1;
  const placed = (one: Difference, places: readonly string[]): Difference =>
    places.length === 0 ? one : { ...one, text: `${one.text} (in ${places.join(' of ')})` };

  const ofPair = ([x, y]: readonly [Outline, Outline]): Difference[] => {
    if (isCovered(x, right) && isCovered(y, left)) return [];
    const isPlain = isAlone && noun === 'permission';
    const places = isPlain ? within : [`the ${noun} ${nameOf(x, y, left)}`, ...within];
    const own = facetDifferences(x, y, noun).map((one) => {
      // An amount speaks for itself where there is one duty to pay.
      const isPrice = isAlone && !addsUp && one.text.startsWith('payAmount:');
      return placed(one, isPrice && noun !== 'remedy' && noun !== 'consequence' ? within : places);
    });
    return [...own, ...ruleDifferences(attached, x.duties, y.duties, bench, places)];
  };
  const alone = (outlines: readonly Outline[], others: readonly Outline[], line: typeof added) =>
    outlines
      .filter((outline) => !isCovered(outline, others))
      .map((outline) => placed(line(kind, noun, describeOutline(outline, attached)), within));
  return [
    ...flatMap(pairs, ofPair),
    ...alone(onlyLeft, right, removed),
    ...alone(onlyRight, left, added),
  ];
}

/** A quick test that tells rules on thousands of different assets apart. */
function mayMeet(a: Outline, b: Outline): boolean {
  const [x, y] = [a.facets.get('target'), b.facets.get('target')];
  return !x || !y || meet(x.events, y.events);
}

/** Rules for different actions are one rule changed only if they are permissions and much alike. */
function similarity(a: Outline, b: Outline, noun: Noun): number {
  const action = a.facets.get(ACTION_TOPIC);
  const isSameAction = action
    ? areAlike(action, b.facets.get(ACTION_TOPIC))
    : !b.facets.has(ACTION_TOPIC);
  let [alike, comparable] = [0, 0];
  for (const facet of a.facets.values()) {
    const other = b.facets.get(facet.topic);
    if (areAlike(facet, other)) alike++;
    else if (other) comparable++;
  }
  const topics = a.facets.size + b.facets.size - alike - comparable;
  if (!isSameAction && (noun !== 'permission' || 2 * alike < topics)) return 0;
  return (1 + 4 * alike + comparable + Number(a.dutyKey === b.dutyKey)) / (1 + topics);
}

const partsIn = ({ facets }: Outline): Part[] => flatMap(facets.values(), ({ parts }) => parts);

function describeOutline(outline: Outline, attached = 'duty'): string {
  const { reading, duties } = outline;
  return [
    describeAll(partsIn(outline), reading),
    ...duties.map(
      ({ rule }) => `with the ${attached} (${describeWritten(rule, reading, 'consequence')})`,
    ),
  ].join(' · ');
}

/** The action, and as little else as tells the rule from its siblings. */
function nameOf(a: Outline, b: Outline, siblings: readonly Outline[]): string {
  const action = a.facets.get(ACTION_TOPIC);
  const naming = action ? [action] : [];
  const isLike = (facet: Facet) => (one: Outline) => areAlike(facet, one.facets.get(facet.topic));
  let rivals = siblings.filter((one) => one !== a && (!action || isLike(action)(one)));
  for (const facet of a.facets.values()) {
    if (rivals.length === 0) break;
    const left = rivals.filter(isLike(facet));
    if (!isLike(facet)(b) || left.length === rivals.length) continue;
    naming.push(facet);
    rivals = left;
  }
  const parts = flatMap(naming, (facet) => facet.parts);
  return `${action ? 'to' : 'for'} ${describeAll(parts, a.reading)}`;
}

const localName = (topic: string): string => topic.replace(/^.*[:/#]/, '');

function facetDifferences(a: Outline, b: Outline, noun: Noun): Difference[] {
  const differing = (own: Outline, other: Outline) =>
    [...own.facets.values()].filter((facet) => !areAlike(facet, other.facets.get(facet.topic)));
  const kindOf = ({ role }: Facet): DifferenceKind =>
    noun === 'permission' ? (KINDS_OF_ROLES.get(role) ?? 'CONDITION') : NOUNS[noun].kind;
  const whole = (facet: Facet, { reading }: Outline) => describeAll(facet.parts, reading, ' and ');

  const fresh = differing(b, a).filter(({ topic }) => !a.facets.has(topic));
  const lines = flatMap(differing(a, b), (facet): Difference | Difference[] => {
    const kind = kindOf(facet);
    const other = b.facets.get(facet.topic);
    if (other) return changeOf(kind, facet, other, a, b);
    if (facet.role)
      return changed(kind, facet.topic, describeFacet(facet, a.reading), null, anyIn(facet));
    // The same word in another namespace, as between two generations of Catena-X.
    const moved = fresh.findIndex(({ topic }) => localName(topic) === localName(facet.topic));
    if (moved < 0) return removed(kind, 'condition', whole(facet, a));
    const [left, right] = [whole(facet, a), whole(fresh.splice(moved, 1)[0]!, b)];
    return { kind, left, right, text: `${left} → ${right}` };
  });
  const additions = fresh.map((facet) =>
    facet.role
      ? changed(kindOf(facet), facet.topic, null, describeFacet(facet, b.reading), anyIn(facet))
      : added(kindOf(facet), 'condition', whole(facet, b)),
  );
  return [...lines, ...additions];
}

const anyIn = ({ role }: Facet): string => (role === ASSIGNER ? 'none' : 'any');

/** The names or values of a facet that is one list of what is allowed. */
function listIn(facet: Facet | undefined): string[] | undefined {
  const [part, ...others] = facet?.parts ?? [];
  if (!part || others.length > 0) return undefined;
  if (part.type === 'role') {
    const names = flatMap(part.choices, (one) => (one.refinements.length ? [] : (one.name ?? [])));
    return names.length === part.choices.length ? names.map(describeName) : undefined;
  }
  const atoms = part.constraint.type === 'or' ? part.constraint.operands : [part.constraint];
  const values: string[] = [];
  for (const atom of atoms) {
    if (atom.type !== 'atomic' || atom.byReference || atom.unit !== undefined) return undefined;
    if (
      !/\/isAnyOf$/.test(atom.operator) &&
      !(/\/eq$/.test(atom.operator) && atom.values.length === 1)
    )
      return undefined;
    for (const value of atom.values) values.push(describeValue(value));
  }
  return values;
}

function namesShared(a: Facet, b: Facet | undefined): boolean {
  const others = new Set(listIn(b));
  return listIn(a)?.some((name) => others.has(name)) ?? false;
}

function changeOf(kind: DifferenceKind, x: Facet, y: Facet, a: Outline, b: Outline) {
  const [left, right] = [describeFacet(x, a.reading), describeFacet(y, b.reading)];
  if (namesShared(x, y)) {
    const [gone, come] = withoutShared(listIn(x)!, listIn(y)!, String);
    const edits = [
      ...(come.length > 0 ? [`added ${listOf(come, 'and')}`] : []),
      ...(gone.length > 0 ? [`removed ${listOf(gone, 'and')}`] : []),
    ];
    if (edits.length > 0) return { kind, left, right, text: `${x.topic}: ${edits.join('; ')}` };
  }
  if (left !== right) return changed(kind, x.topic, left, right);
  const text = `${x.topic}: ${left} does not stand for the same on both sides`;
  return { kind, left, right, text };
}
