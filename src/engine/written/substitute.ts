import type { ValueSet } from '../../values/index.js';
import { branchesOf } from '../diagram/align.js';
import { Builder } from '../diagram/builder.js';
import { edgesOf } from '../diagram/paths.js';
import { isDiagram } from '../formula/events.js';
import { rebuild } from '../formula/rebuild.js';
import type { Diagram, DiagramNode, Dimension, Events } from '../types.js';
import type { Sets } from './either-form.js';

/** For a dimension that is to go, the events that stand for each set of its values. */
export type Substitution = (dimension: Dimension) => ((values: ValueSet) => Events) | undefined;

/** The events in `builder`, with other tests in place of those of some dimensions. */
export function substitute(events: Events, replace: Substitution, builder: Sets): Events {
  const known = new Map<DiagramNode, Events>();
  const testOf = (dimension: Dimension, values: ValueSet): Events =>
    replace(dimension)?.(values) ?? builder.test(dimension, values);

  function visit(node: Diagram): Events {
    if (typeof node === 'boolean') return node;
    let result = known.get(node);
    if (result === undefined) known.set(node, (result = inPlace(node) ?? byEdges(node)));
    return result;
  }

  function inPlace(node: DiagramNode): Events | undefined {
    if (replace(node.dimension)) return undefined;
    const before = branchesOf(node);
    const after = before.map(visit);
    if (!(builder instanceof Builder)) {
      return after.every((branch, at) => branch === before[at]) ? node : undefined;
    }
    const liesBelow = (branch: Events): branch is Diagram =>
      typeof branch === 'boolean' ||
      (isDiagram(branch) && branch.dimension.key > node.dimension.key);
    return after.every(liesBelow) ? builder.node(node, after) : undefined;
  }

  const byEdges = (node: DiagramNode): Events =>
    builder.any(
      edgesOf(node).map(({ values, child }) =>
        child === false ? false : builder.and(testOf(node.dimension, values), visit(child)),
      ),
    );

  return rebuild(events, builder, (leaf) =>
    leaf.type === 'test' ? testOf(leaf.dimension, leaf.values) : visit(leaf),
  );
}
