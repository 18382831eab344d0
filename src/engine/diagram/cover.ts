import {
  append,
  flatMap,
  foldSets,
  intersectSets,
  isFullSet,
  uniteSets,
  type ValueSet,
} from '../../values/index.js';
import { isDiagram } from '../formula/events.js';
import type { Condition, Diagram, Dimension, Events, SimpleRule } from '../types.js';
import { edgesOf, simpleRules } from './paths.js';

/**
 * Rules that together hold every event of the diagram and lie inside its envelope: the canonical
 * simple rules, or the envelope alone when there are more than `maxRules` of those.
 */
export function coverOf(diagram: Diagram, maxRules: number, maxNodes = Infinity): SimpleRule[] {
  const rules: SimpleRule[] = [];
  for (const rule of simpleRules(diagram)) {
    if (rules.push(rule) > maxRules) return [envelopeOf(diagram, maxNodes).rule];
  }
  return rules;
}

/**
 * The smallest simple rule that holds every event of a diagram that is not empty. Nodes after the
 * first `maxNodes` are taken to permit everything, which gives a rule that is not `tight`.
 */
export function envelopeOf(
  diagram: Diagram,
  maxNodes: number,
): { rule: SimpleRule; tight: boolean } {
  const allowed = new Map<string, { dimension: Dimension; sets: ValueSet[] }>();
  const visited = new Map<Diagram, readonly string[]>();

  /** The keys of the dimensions that every path from `node` to `true` tests, in order. */
  function alwaysTested(node: Diagram): readonly string[] {
    if (typeof node === 'boolean') return [];
    const known = visited.get(node);
    if (known) return known;
    if (visited.size >= maxNodes) return [];

    const { dimension } = node;
    const entry = allowed.get(dimension.key) ?? { dimension, sets: [] };
    allowed.set(dimension.key, entry);
    let below: readonly string[] | undefined;
    for (const { values, child } of edgesOf(node)) {
      if (child === false) continue;
      entry.sets.push(values);
      const tested = alwaysTested(child);
      below = below ? common(below, tested) : tested;
    }
    const keys = [dimension.key, ...(below ?? [])];
    visited.set(node, keys);
    return keys;
  }

  const rule = alwaysTested(diagram).flatMap((key) => {
    const { dimension, sets } = allowed.get(key)!;
    const values = foldSets(sets, uniteSets);
    return isFullSet(values) ? [] : [{ dimension, values }];
  });
  return { rule, tight: visited.size < maxNodes };
}

/** A simple rule that holds every event of a formula, read off its tests. It may not be the smallest. */
export function ruleAround(events: Events): SimpleRule {
  const known = new Map<Events, SimpleRule>();
  function visit(node: Events): SimpleRule {
    // A normal spelling negates only tests, and the diagrams that a difference may hold.
    if (isDiagram(node) || node.type === 'not') return [];
    if (node.type === 'test') return [{ dimension: node.dimension, values: node.values }];
    let rule = known.get(node);
    if (rule) return rule;
    const alike = new Map<string, Condition[]>();
    for (const operand of node.operands) {
      for (const condition of visit(operand)) append(alike, condition.dimension.key, condition);
    }
    rule = flatMap(alike.values(), (conditions) => {
      if (node.type === 'any' && conditions.length < node.operands.length) return [];
      const sets = conditions.map(({ values }) => values);
      const values = foldSets(sets, node.type === 'any' ? uniteSets : intersectSets);
      return isFullSet(values) ? [] : { dimension: conditions[0]!.dimension, values };
    });
    known.set(node, rule);
    return rule;
  }
  return visit(events).toSorted((a, b) => (a.dimension.key < b.dimension.key ? -1 : 1));
}

function common(a: readonly string[], b: readonly string[]): readonly string[] {
  const inB = new Set(b);
  return a.filter((key) => inB.has(key));
}
