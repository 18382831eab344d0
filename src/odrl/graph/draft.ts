import type { GraphNode, Term } from './graph.js';

/** A node while its graph is being built. */
export interface DraftNode extends GraphNode {
  id?: string;
  types: readonly string[];
  properties: Map<string, Term[]>;
  prefixes: ReadonlyMap<string, string>;
}

export const NO_TYPES: readonly string[] = [];
const NO_PROPERTIES: ReadonlyMap<string, readonly Term[]> = new Map();

/** A node of which nothing is known. */
export const UNNAMED: GraphNode = {
  type: 'node',
  types: NO_TYPES,
  properties: NO_PROPERTIES,
  prefixes: new Map(),
};

export function reference(
  id: string,
  prefixes: ReadonlyMap<string, string>,
  path?: string,
): GraphNode {
  return { type: 'node', id, types: NO_TYPES, properties: NO_PROPERTIES, prefixes, path };
}
