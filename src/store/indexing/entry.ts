import {
  coverOf,
  encodeMeaning,
  hashRule,
  isDiagram,
  ruleAround,
  type Meaning,
  type SimpleRule,
} from '../../engine/index.js';
import { FIRST_HASHED_CELL, hull, multirange, type Span } from './cells.js';
import { cellsOf, FEW_ACTIONS, outlineOf, type Extent } from './outline.js';
import { boxOf, FLAG_SLOT, keyOf, MANY_ACTIONS, prefixOf, shapeOf, type Reach } from './shape.js';

/** A meaning with more simple rules than this is indexed by its envelope. */
export const MAX_INDEXED_RULES = 16;

/** A meaning whose rules list more names and flags than this has no keys. Its shapes say so. */
export const MAX_KEYS = 10_000;

/** Every row that stores and indexes one meaning. It depends on the meaning alone. */
export interface IndexEntry {
  readonly fingerprint: string;
  readonly encoded: string;
  readonly rules: readonly IndexedRule[];
  readonly keys: readonly string[];
}

export interface IndexedRule {
  readonly shapeId: string;
  readonly shape: string;
  readonly hash: string;
  readonly allowed: string;
  readonly flags: readonly number[];
  readonly area: string | null;
}

export function indexEntryOf(meaning: Meaning): IndexEntry {
  const outlined = indexedRulesOf(meaning).map(([rule, reach]) => {
    const outline = outlineOf(rule, meaning.obligations.length > 0);
    return { rule, reach, outline, cells: [...outline.extents.values()].map(keyedCells) };
  });
  let count = 0;
  for (const { outline, cells } of outlined) {
    count = cells.reduce((sum, { length }) => sum + length, count + outline.flags.length);
  }
  const isKeyed = count <= MAX_KEYS;
  const keys = new Set<string>();

  function index({ rule, reach, outline, cells }: (typeof outlined)[number]): IndexedRule {
    const extents = [...outline.extents.values()];
    const shape = shapeOf(
      reach,
      [...outline.extents].map(([key, { form }]) => [key, form]),
      isKeyed,
    );
    if (isKeyed) {
      for (const [slot, own] of cells.entries()) {
        for (const cell of own) keys.add(keyOf(prefixOf(shape, slot), cell));
      }
      for (const flag of outline.flags) keys.add(keyOf(prefixOf(shape, FLAG_SLOT), flag));
    }
    const sides = shape.axes.map((slot) => sideOf(extents[slot]!));
    return {
      shapeId: shape.id,
      shape: shape.definition,
      hash: hashRule(rule),
      allowed: multirange(extents.map(({ spans }, slot) => [slot, spans])),
      flags: outline.flags,
      area: sides.length > 0 ? boxOf(shape, sides) : null,
    };
  }

  const rules = outlined.map(index);
  return {
    fingerprint: meaning.fingerprint,
    encoded: encodeMeaning(meaning),
    rules,
    keys: [...keys],
  };
}

function indexedRulesOf({ permitted, example }: Meaning): [SimpleRule, Reach][] {
  if (!isDiagram(permitted)) {
    return [
      [ruleAround(permitted), 'around'],
      [example!, 'inside'],
    ];
  }
  const cover = coverOf(permitted, MAX_INDEXED_RULES);
  if (cover.length === 0) return [[[], 'nothing']];
  return cover.map((rule) => [rule, cover.length === 1 ? 'whole' : 'part']);
}

function keyedCells(extent: Extent): number[] {
  if (extent.form !== 'names') return [];
  const cells = cellsOf(extent);
  const hashed = cells.filter((cell) => cell >= FIRST_HASHED_CELL);
  return cells.length - hashed.length > FEW_ACTIONS ? [MANY_ACTIONS, ...hashed] : cells;
}

/** A half-open range is placed at its one bound; endless boxes would all overlap. */
function sideOf({ form, spans }: Extent): Span {
  const [low, high] = hull(spans);
  return [form === 'until' ? high : low, form === 'from' ? low : high];
}
