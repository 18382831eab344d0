import {
  countRules,
  edgesOf,
  simpleRules,
  type Budget,
  type Condition,
  type Diagram,
} from '../../engine/index.js';

/** Alternatives, of which each is a list of factors that all hold. */
export interface Choice {
  readonly alternatives: readonly (readonly Factor[])[];
}
export type Factor = Condition | Choice;

// A long `xone` nests one level for each operand, which readers refuse, but has few paths.
const DEEP = 6;
const FEW_PATHS = 1000;

/**
 * The factors whose conjunction is `diagram`. Listing its paths would also do, but there are 2^n of
 * them for n independent choices. A node that lies on every path to "yes" splits the diagram into
 * an `and` instead, and one on every path to "no" into an `or`.
 */
export function factor(diagram: Diagram, budget: Budget): Factor[] {
  const factors = between(diagram, true, false, budget);
  if (depthOf(factors) <= DEEP || countRules(diagram) > FEW_PATHS) return factors;
  return [{ alternatives: [...simpleRules(diagram)] }];
}

function depthOf(factors: readonly Factor[]): number {
  const inner = factors.flatMap((each) => ('alternatives' in each ? each.alternatives : []));
  return inner.reduce((deepest, each) => Math.max(deepest, 1 + depthOf(each)), 0);
}

/** When the walk from `from` comes to `yes`, given that it ends there or at `no`. */
function between(from: Diagram, yes: Diagram, no: Diagram, budget: Budget): Factor[] {
  if (from === yes) return [];
  if (from === no || typeof from === 'boolean') return [{ alternatives: [] }];

  const conjuncts = stages(from, yes, no, budget);
  if (conjuncts.length > 1) {
    return conjuncts.flatMap(([start, end]) => between(start, end, no, budget));
  }
  const disjuncts = stages(from, no, yes, budget);
  const alternatives =
    disjuncts.length > 1
      ? disjuncts.map(([start, end]) => between(start, yes, end, budget))
      : edgesOf(from)
          .filter(({ child }) => child !== no)
          .map(({ values, child }) => [
            { dimension: from.dimension, values },
            ...between(child, yes, no, budget),
          ]);
  return alternatives.length === 1 ? alternatives.flat() : [{ alternatives }];
}

/** A node, and the nearest one that all its paths to the goal go through. */
interface Gate {
  readonly node: Diagram;
  readonly next?: Gate;
  readonly distance: number;
}

/** The stretches between the nodes that lie on every path from `from` to `goal`. */
function stages(from: Diagram, goal: Diagram, dead: Diagram, budget: Budget) {
  const gates = new Map<Diagram, Gate | undefined>([
    [goal, { node: goal, distance: 0 }],
    [dead, undefined],
  ]);
  const gateOf = (node: Diagram): Gate | undefined => {
    if (typeof node === 'boolean' || gates.has(node)) return gates.get(node);
    let next: Gate | undefined;
    for (const { child } of edgesOf(node)) {
      budget.spend(1);
      const gate = gateOf(child);
      if (gate) next = next ? meeting(next, gate) : gate;
    }
    gates.set(node, next && { node, next, distance: next.distance + 1 });
    return gates.get(node);
  };

  const stretches: [Diagram, Diagram][] = [];
  for (let gate = gateOf(from); gate?.next; gate = gate.next) {
    stretches.push([gate.node, gate.next.node]);
  }
  return stretches;
}

function meeting(a: Gate, b: Gate): Gate {
  while (a !== b) {
    if (a.distance < b.distance) [a, b] = [b, a];
    a = a.next ?? b;
  }
  return a;
}
