import { DataFactory, type Quad, type Quad_Object } from 'n3';
import {
  FIRST,
  REST,
  type Graph,
  type GraphNode,
  type StatementGraph,
  type Statements,
} from '../odrl/index.js';
import { append } from '../values/index.js';
import type { Removal } from './clean.js';
import { idIn } from './vocabulary.js';

/** The statements that stay. */
export function cleanStatements(
  statements: Statements,
  graph: Graph,
  { links, orphans }: Removal,
): Statements {
  const { idOf } = graph as StatementGraph;
  const cells = new Map<string, Quad[]>();
  for (const quad of statements.quads) {
    const property = idOf(quad.predicate);
    if (property === FIRST || property === REST) append(cells, quad.subject.id, quad);
  }

  const gone = new Set([...orphans].map((node) => node.id));
  const cut = new Map<string, { owner: GraphNode; positions: Set<number> }>();
  for (const { owner, property, position } of links) {
    const place = `${property} ${owner.id}`;
    const positions = cut.get(place)?.positions ?? new Set<number>();
    cut.set(place, { owner, positions: positions.add(position) });
  }
  const terms = new Map<string, Quad_Object>();
  for (const { object } of statements.quads) {
    if (object.termType !== 'Literal') terms.set(idOf(object), object);
  }

  const rewritten = new Set<string>();
  const kept = statements.quads.flatMap((quad): Quad[] => {
    const subject = idOf(quad.subject);
    if (gone.has(subject)) return [];
    const property = idOf(quad.predicate);
    const place = `${property} ${subject}`;
    const edit = cut.get(place);
    if (!edit) return [quad];
    const offers = edit.owner.properties.get(property) ?? [];
    if (rewritten.has(place)) return [];
    rewritten.add(place);
    // Stating the offers that stay one by one also covers those that were in a list.
    return offers
      .filter((_, position) => !edit.positions.has(position))
      .map(
        (term) =>
          terms.get(idIn(term, edit.owner) ?? '') ??
          DataFactory.literal(idIn(term, edit.owner) ?? ''),
      )
      .map((object) => DataFactory.quad(quad.subject, quad.predicate, object, quad.graph));
  });

  // The cells of a list stay as long as something leads to them.
  const isCell = (quad: Quad): boolean =>
    quad.subject.termType === 'BlankNode' && cells.has(quad.subject.id);
  const reached = new Set(kept.filter((quad) => !isCell(quad)).map((quad) => quad.object.id));
  for (const id of reached) for (const quad of cells.get(id) ?? []) reached.add(quad.object.id);
  const quads = kept.filter((quad) => !isCell(quad) || reached.has(quad.subject.id));
  return { ...statements, quads };
}
