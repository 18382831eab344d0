import type { Builder } from '../diagram/builder.js';
import type { Algebra, Diagram, EventNode, Events } from '../types.js';

type Leaf = Exclude<EventNode, { type: 'all' | 'any' | 'not' }>;

/** Does the operations of a formula again, on what `replace` makes of its tests and diagrams. */
export function rebuild<Node extends EventNode>(
  events: Events,
  algebra: Algebra<Node>,
  replace: (leaf: Leaf) => Node | boolean,
): Node | boolean {
  const known = new Map<EventNode, Node | boolean>();
  function visit(node: Events): Node | boolean {
    if (typeof node === 'boolean') return node;
    let made = known.get(node);
    if (made !== undefined) return made;
    if (node.type === 'not') made = algebra.not(visit(node.operand));
    else if ('operands' in node) made = algebra[node.type](node.operands.map(visit));
    else made = replace(node);
    known.set(node, made);
    return made;
  }
  return visit(events);
}

/** The diagram of a formula, which may take exponentially many steps. */
export function diagramOf(events: Events, builder: Builder): Diagram {
  return rebuild(events, builder, (leaf) =>
    leaf.type === 'test' ? builder.test(leaf.dimension, leaf.values) : builder.adopt(leaf),
  );
}
