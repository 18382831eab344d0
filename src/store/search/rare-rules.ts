import { TARGET } from '../../model/index.js';
import { roleDimension } from '../../engine/index.js';
import { append } from '../../values/index.js';
import { CELLS, countCells, type Span } from '../indexing/cells.js';
import { cellsOf, type Outline } from '../indexing/outline.js';
import type { Shape } from '../indexing/shape.js';
import type { RuleRow } from '../tables/shape.js';
import type { RuleTest } from './probes.js';
import type { Search } from './search.js';

// Policies that invent operands make thousands of shapes with a rule or two each. A lookup for each
// shape would slow every search, so their rules are kept here, by target, and tested without SQL.

/** The cells of a multirange, as the ascending starts and ends of its ranges. */
type Line = readonly number[];

export interface RareRule {
  readonly meaning: number;
  readonly shape: Shape;
  /** Absent where it was too long to keep. Such a rule passes every test of cells. */
  readonly allowed: Line | undefined;
  readonly flags: readonly number[];
}

/** The meanings with a rare rule that passes a probe of one search. */
export interface RareSearch {
  /** The first `wanted` after an id, or all that are left. */
  next(after: number, wanted: number): number[];
  has(meaning: number): boolean;
}

const lineOf = (multirange: string): Line => multirange.match(/\d+/g)?.map(Number) ?? [];

export function rareRuleOf(shape: Shape, { meaning, allowed, flags }: RuleRow): RareRule {
  return { meaning, shape, allowed: allowed === null ? undefined : lineOf(allowed), flags };
}

const TARGET_KEY = roleDimension(TARGET).key;
/** A rule or query with more targets than this is taken to have any. */
const FEW_TARGETS = 32;
/** Probes are made for this many rules at a time, as far as the page needs them. */
const RULES_PER_STEP = 128;

/** Each list ascends by meaning, and only ever grows at its end. */
export class RareRules {
  readonly #all: RareRule[] = [];
  readonly #anyTarget: RareRule[] = [];
  readonly #byTarget = new Map<number, RareRule[]>();

  get size(): number {
    return this.#all.length;
  }

  /** They must be newer than all before them. */
  add(rules: RareRule[]): void {
    for (const rule of rules.sort(byMeaning)) {
      this.#all.push(rule);
      const targets = targetsOf(rule);
      if (targets) for (const cell of targets) append(this.#byTarget, cell, rule);
      else this.#anyTarget.push(rule);
    }
  }

  search(question: Pick<Search, 'probes' | 'near'>): RareSearch {
    const near = this.size > 0 ? question.near?.() : undefined;
    const rules = this.#withTargetsOf(near);
    const tests = new Map<Shape, RuleTest[]>();
    const lines = new Map<string, Line>();
    const parsed = (set: string) => lines.get(set) ?? lines.set(set, lineOf(set)).get(set)!;

    function passing(given: readonly RareRule[]): RareRule[] {
      const unseen = new Map<string, Shape>();
      for (const { shape } of given) if (!tests.has(shape)) unseen.set(shape.id, shape);
      for (const shape of unseen.values()) tests.set(shape, []);
      for (const { test } of unseen.size > 0 ? question.probes([...unseen.values()]) : []) {
        tests.get(unseen.get(test.shape)!)!.push(test);
      }
      return given.filter((rule) =>
        tests.get(rule.shape)!.some((test) => passes(rule, test, parsed)),
      );
    }
    const isNear = (rule: RareRule) => !near || isNearAny(rule, near);

    return {
      next(after, wanted) {
        const ids = new Set<number>();
        for (let at = firstAfter(rules, after); at < rules.length && ids.size < wanted;) {
          const step: RareRule[] = [];
          for (; at < rules.length && step.length < RULES_PER_STEP; at++) {
            if (isNear(rules[at]!)) step.push(rules[at]!);
          }
          for (const { meaning } of passing(step)) ids.add(meaning);
        }
        return [...ids].slice(0, wanted);
      },
      has(meaning) {
        const own = rules.slice(firstAfter(rules, meaning - 1), firstAfter(rules, meaning));
        return passing(own.filter(isNear)).length > 0;
      },
    };
  }

  #withTargetsOf(near: readonly Outline[] | undefined): readonly RareRule[] {
    if (!near) return this.#all;
    const named = new Set<RareRule>();
    for (const { extents } of near) {
      const targets = extents.get(TARGET_KEY);
      if (targets?.form !== 'names' || countCells(targets.spans) > FEW_TARGETS) return this.#all;
      for (const cell of cellsOf(targets)) {
        for (const rule of this.#byTarget.get(cell) ?? []) named.add(rule);
      }
    }
    return named.size === 0 ? this.#anyTarget : this.#anyTarget.concat([...named]).sort(byMeaning);
  }
}

const byMeaning = (a: RareRule, b: RareRule): number => a.meaning - b.meaning;

function firstAfter(rules: readonly RareRule[], meaning: number): number {
  let [low, high] = [0, rules.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rules[middle]!.meaning <= meaning) low = middle + 1;
    else high = middle;
  }
  return low;
}

function targetsOf({ shape, allowed }: RareRule): number[] | undefined {
  const slot = shape.dimensions.findIndex(([key, form]) => key === TARGET_KEY && form === 'names');
  if (slot < 0 || !allowed) return undefined;
  const start = slot * CELLS;
  const cells: number[] = [];
  for (let at = 0; at < allowed.length; at += 2) {
    const end = Math.min(allowed[at + 1]!, start + CELLS);
    for (let cell = Math.max(allowed[at]!, start); cell < end; cell++) {
      if (cells.push(cell - start) > FEW_TARGETS) return undefined;
    }
  }
  return cells;
}

/** Whether the rule meets some outline in every dimension that both constrain. */
function isNearAny(
  { shape: { dimensions }, allowed }: RareRule,
  near: readonly Outline[],
): boolean {
  if (!allowed) return true;
  for (const { extents } of near) {
    let slot = 0;
    for (; slot < dimensions.length; slot++) {
      const spans = extents.get(dimensions[slot]![0])?.spans;
      if (spans && !meetsSpans(allowed, spans, slot * CELLS)) break;
    }
    if (slot === dimensions.length) return true;
  }
  return false;
}

/** A query may have very many spans, so they are halved and not walked. */
function meetsSpans(line: Line, spans: readonly Span[], start: number): boolean {
  for (let at = 0; at < line.length && line[at]! < start + CELLS; at += 2) {
    const from = line[at]! - start;
    const to = line[at + 1]! - start;
    if (to <= 0) continue;
    let low = 0;
    for (let high = spans.length; low < high;) {
      const middle = (low + high) >> 1;
      if (spans[middle]![1] < from) low = middle + 1;
      else high = middle;
    }
    if (low < spans.length && spans[low]![0] < to) return true;
  }
  return false;
}

/** As `ruleTestSql` has it. */
function passes(
  { allowed, flags }: RareRule,
  test: RuleTest,
  parsed: (set: string) => Line,
): boolean {
  const { holds = [], avoids = [], meets = [], may_need: may, must_need: must = [] } = test;
  if (may && !flags.every((flag) => may.includes(flag))) return false;
  if (!must.every((flag) => flags.includes(flag))) return false;
  if (!allowed) return true;
  const shared = (set: string) => countShared(allowed, parsed(set));
  return (
    meets.every((set) => shared(set) > 0) &&
    avoids.every((set) => shared(set) === 0) &&
    holds.every((set) => shared(set) === countShared(parsed(set), parsed(set)))
  );
}

function countShared(a: Line, b: Line): number {
  let count = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const end = Math.min(a[i + 1]!, b[j + 1]!);
    count += Math.max(0, end - Math.max(a[i]!, b[j]!));
    if (a[i + 1] === end) i += 2;
    else j += 2;
  }
  return count;
}
