import {
  coverOf,
  envelopeOf,
  isDiagram,
  ruleAround,
  simpleRules,
  type Meaning,
  type SimpleRule,
} from '../../engine/index.js';
import { flatMap } from '../../values/index.js';
import { EVERY_CELL, hull, LAST_CELL } from '../indexing/cells.js';
import { hasPath, isLevelOf } from '../indexing/levels.js';
import { OBLIGED, outlineOf, type Extent, type Outline } from '../indexing/outline.js';
import type { Reach, Shape } from '../indexing/shape.js';
import { cellsToAvoid, cellsToHold, cellsToMeet } from './cell-sets.js';
import { canHold, canLieIn, canMeet, isListed } from './forms.js';
import {
  areaQuery,
  keyRoutes,
  needingAll,
  needingOnly,
  type AreaQuery,
  type KeyRoute,
} from './routes.js';

// Each function here states a condition that some indexed rule of every match must meet.

/** A condition on the rules of one shape. Sets of cells are PostgreSQL multiranges. */
export interface RuleTest {
  readonly shape: string;
  /** The rule allows every cell of these. */
  readonly holds?: readonly string[];
  /** The rule allows no cell of these. */
  readonly avoids?: readonly string[];
  /** The rule allows a cell of each of these. */
  readonly meets?: readonly string[];
  /** The rule needs no flag but these. */
  readonly may_need?: readonly number[];
  /** The rule needs all of these flags. */
  readonly must_need?: readonly number[];
}

/** A test, and the indexes that can each list every rule that passes it. */
export interface Probe {
  readonly test: RuleTest;
  /** Those likely to list the fewest come first. */
  readonly routes: readonly KeyRoute[];
  /** Few searches get as far as needing it. */
  readonly area?: () => AreaQuery | undefined;
}

/** A query with more simple rules than this looks for overlaps with its envelope. */
const MAX_QUERY_RULES = 3;

/** Probes are made on the main thread, so only this much of a query is looked at. */
const MAX_QUERY_NODES = 2000;

const UNCONSTRAINED: Extent = { form: 'open', spans: [EVERY_CELL] };

/** A rule that covers a whole match holds the query's envelope; otherwise one holds an edge of it. */
export function containingProbes(query: Meaning, shapes: readonly Shape[]): Probe[] {
  if (query.permitted === false)
    return shapes.map(({ id }) => ({ test: { shape: id }, routes: [] }));
  const obliged = query.obligations.length > 0;
  const { permitted } = query;
  const [firstRule] = isDiagram(permitted) ? simpleRules(permitted) : [query.example];
  const { rule, tight } = isDiagram(permitted)
    ? envelopeOf(permitted, MAX_QUERY_NODES)
    : { rule: [], tight: false };
  const envelope = outlineOf(tight ? rule : firstRule!, obliged);
  const edge = edgeOf(firstRule!, obliged);
  const toHold = cellsToHold();

  return flatMap(shapes, (shape) => {
    if (shape.reach === 'nothing' || shape.reach === 'inside') return [];
    const held = shape.reach === 'part' ? edge : envelope;
    const extents: Extent[] = [];
    for (const [key, form] of shape.dimensions) {
      const extent = held.extents.get(key) ?? (shape.reach === 'part' ? LEAST : undefined);
      if (!extent || !canHold(form, extent)) return [];
      extents.push(extent);
    }
    return {
      test: { shape: shape.id, holds: toHold(extents), may_need: held.flags },
      routes: keyRoutes(shape, extents.map(firstCell), needingOnly(shape, held.flags)),
      area: () => areaQuery(shape, extents, ([low, high]) => ({ startsBy: low, endsFrom: high })),
    };
  });
}

/** Every rule of a match lies inside the query's envelope. */
export function containedProbes(
  query: Meaning,
  shapes: readonly Shape[],
  includeEmpty: boolean,
): Probe[] {
  const obliged = query.obligations.length > 0;
  const { permitted } = query;
  const around = isDiagram(permitted)
    ? permitted !== false && envelopeOf(permitted, MAX_QUERY_NODES).rule
    : ruleAround(permitted);
  const envelope = around && outlineOf(around, obliged);
  const toAvoid = cellsToAvoid();

  return flatMap(shapes, (shape): Probe | never[] => {
    if (shape.reach === 'nothing') {
      const test = { shape: shape.id, must_need: obliged ? [OBLIGED] : [] };
      return includeEmpty ? { test, routes: [] } : [];
    }
    if (!envelope || shape.reach === 'around') return [];
    const bounded = shape.dimensions.filter(([key, form]) => {
      const extent = envelope.extents.get(key);
      return extent && canLieIn(form, extent);
    });
    if (bounded.length < envelope.extents.size) return [];
    const extents = shape.dimensions.map(([key]) => envelope.extents.get(key) ?? UNCONSTRAINED);
    return {
      test: { shape: shape.id, avoids: toAvoid(extents), must_need: envelope.flags },
      routes: keyRoutes(shape, extents, needingAll(shape, envelope.flags)),
      area: () => areaQuery(shape, extents, (inside) => ({ inside })),
    };
  });
}

/** A few outlines that together hold every event of the query. */
export function outlinesOver({ permitted }: Pick<Meaning, 'permitted'>): Outline[] {
  const cover = isDiagram(permitted)
    ? coverOf(permitted, MAX_QUERY_RULES, MAX_QUERY_NODES)
    : [ruleAround(permitted)];
  return cover.map((rule) => outlineOf(rule, false));
}

/** Some rule of a match meets some rule of the query in every dimension that both constrain. */
export function overlappingProbes(
  query: Pick<Meaning, 'permitted'>,
  shapes: readonly Shape[],
): Probe[] {
  const outlines = outlinesOver(query);
  const toMeet = cellsToMeet();

  return flatMap(shapes, (shape) => {
    if (shape.reach === 'nothing' || shape.reach === 'inside') return [];
    // Rules of the query that differ only where this shape is silent share one probe.
    const probes: Probe[] = [];
    for (const outline of outlines) {
      const extents = shape.dimensions.map(([key]) => outline.extents.get(key) ?? UNCONSTRAINED);
      if (!shape.dimensions.every(([, form], slot) => canMeet(form, extents[slot]!))) continue;
      const meets = toMeet(extents);
      if (probes.some(({ test }) => isSameList(test.meets!, meets))) continue;
      probes.push({
        test: { shape: shape.id, meets },
        routes: keyRoutes(shape, extents),
        area: () => areaQuery(shape, extents, ([low, high]) => ({ startsBy: high, endsFrom: low })),
      });
    }
    return probes;
  });
}

/** An equivalent with another fingerprint both contains the query and lies inside it. */
export function equivalentProbes(query: Meaning, shapes: readonly Shape[]): Probe[] {
  if (query.permitted === false) return [];
  const ofReach = (...reaches: Reach[]) => shapes.filter(({ reach }) => reaches.includes(reach));
  const written = containingProbes(query, ofReach('around'));
  if (isDiagram(query.permitted)) return written;
  // Every rule of a diagram lies inside the query, and so also the one that holds a part of it.
  const canonical = ofReach('whole', 'part');
  const inside = new Map(
    containedProbes(query, canonical, false).map(({ test }) => [test.shape, test]),
  );
  const both = flatMap(containingProbes(query, canonical), (probe) => {
    const test = inside.get(probe.test.shape);
    return test ? { ...probe, test: { ...probe.test, ...test } } : [];
  });
  return [...written, ...both];
}

function isSameList(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((item, at) => item === b[at]);
}

/** Minus infinity, or a name that no policy mentions. */
const LEAST: Extent = { form: 'until', spans: [[0, 0]] };

/**
 * Events of a rule that lie in one simple rule of any diagram that contains it. They are as far out
 * as they go, with no flag that they can do without, and differ only in the rule's last dimension:
 * the rule asks nothing after that, so there all of its values take the one edge to `true`.
 */
function edgeOf(rule: SimpleRule, obliged: boolean): Outline {
  const last = rule.at(-1)?.dimension.key ?? '';
  // The first cells of several levels need not be those of one path.
  const narrowed = rule.map(({ dimension, values }) =>
    dimension.key !== last && values.type === 'names' && !values.except && hasPath(values)
      ? { dimension, values: { ...values, names: values.names.slice(0, 1) } }
      : { dimension, values },
  );
  const { extents, flags } = outlineOf(narrowed, obliged);
  const outermost = (extent: Extent): Extent => {
    if (isListed(extent.form)) return firstCell(extent);
    const [low, high] = hull(extent.spans);
    if (low > 0 && high === LAST_CELL) return { form: 'from', spans: [[LAST_CELL, LAST_CELL]] };
    return low === 0 ? LEAST : { form: 'between', spans: [[low, low]] };
  };
  return {
    extents: new Map(
      [...extents].map(([key, each]) => [key, isLevelOf(key, last) ? each : outermost(each)]),
    ),
    flags,
  };
}

function firstCell({ form, spans }: Extent): Extent {
  const [low] = hull(spans);
  return { form, spans: [[low, low]] };
}
