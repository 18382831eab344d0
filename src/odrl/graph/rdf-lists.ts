import { limitExceeded, OdrlError, type Limits } from '../../model/index.js';
import { RDF } from '../contexts/prefixes.js';
import type { DraftNode } from './draft.js';
import type { Graph, GraphNode, Term } from './graph.js';

export const FIRST = `${RDF}first`;
export const NIL = `${RDF}nil`;
export const REST = `${RDF}rest`;

/** Replaces each `rdf:first`/`rdf:rest` chain that is the value of a property by its members. */
export function flattenLists(
  nodes: Iterable<DraftNode>,
  descriptions: Graph['descriptions'],
  limits: Limits,
): void {
  let members = 0;

  const isNil = (term: Term): boolean => term.type === 'node' && term.id === NIL;
  const cellOf = (term: Term): GraphNode | undefined => {
    if (term.type === 'literal') return undefined;
    const described = term.id === undefined ? undefined : descriptions.get(term.id)?.[0];
    return [term, described].find((node) => node?.properties.has(FIRST));
  };

  const append = (term: Term, into: Term[], open: Set<GraphNode>, depth: number): void => {
    if (depth > limits.nesting) throw limitExceeded('nesting', limits.nesting, 'A list');
    if (!isNil(term) && !cellOf(term)) {
      into.push(
        depth > 0 && term.type === 'literal' ? { ...term, listed: true, ordered: true } : term,
      );
      return;
    }
    const cells: GraphNode[] = [];
    for (let rest: Term | undefined = term; rest && !isNil(rest);) {
      const cell = cellOf(rest);
      const tails: readonly Term[] = cell?.properties.get(REST) ?? [];
      if (!cell || open.has(cell) || tails.length > 1) {
        const message = 'An RDF list breaks off, forks or contains itself.';
        throw new OdrlError('INVALID_POLICY', message, cell?.path);
      }
      open.add(cell);
      cells.push(cell);
      for (const member of cell.properties.get(FIRST) ?? []) {
        // Lists can share their tails, so there can be more members than statements.
        if (++members > limits.expandedNodes) {
          throw limitExceeded('expandedNodes', limits.expandedNodes, 'The length of the lists');
        }
        append(member, into, open, depth + 1);
      }
      rest = tails[0];
    }
    for (const cell of cells) open.delete(cell);
  };

  for (const node of nodes) {
    for (const [name, terms] of node.properties) {
      if (name === FIRST || name === REST) continue;
      if (!terms.some((term) => isNil(term) || cellOf(term))) continue;
      const flat: Term[] = [];
      for (const term of terms) append(term, flat, new Set(), 0);
      node.properties.set(name, flat);
    }
  }
}
