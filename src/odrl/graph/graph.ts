import type { Format, Problem } from '../../model/index.js';

/** What every format is read into. It holds all that the document said, understood or not. */
export interface Graph {
  readonly format: Format;
  /** In document order, the nodes that are not written inside another. In RDF, every subject. */
  readonly roots: readonly GraphNode[];
  /** Every description of an id. RDF has one; JSON has one per object that says more than the id. */
  readonly descriptions: ReadonlyMap<string, readonly GraphNode[]>;
  readonly warnings: readonly Problem[];
}

export interface GraphNode {
  readonly type: 'node';
  /** An IRI, a relative name as written, or `_:label`. */
  readonly id?: string;
  readonly types: readonly string[];
  /** By resolved name: a full IRI, or the key as written. A `[]` is a property without terms. */
  readonly properties: ReadonlyMap<string, readonly Term[]>;
  /** The prefixes that the document declares at this node. */
  readonly prefixes: ReadonlyMap<string, string>;
  /** Where it is written, such as `policy.permission[1]`; absent in formats without paths. */
  readonly path?: string;
  /** The JSON object that it was read from. */
  readonly json?: object;
}

export interface Literal {
  readonly type: 'literal';
  /** As written: a JSON number keeps all its digits. */
  readonly text: string;
  /** JSON numbers are `xsd:decimal`, and booleans `xsd:boolean`. Absent on plain text. */
  readonly datatype?: string;
  readonly language?: string;
  /** It was an element of a JSON array or of a list. */
  readonly listed?: true;
  /** It was an element of a `@list` or an RDF list, whose order was meant. */
  readonly ordered?: true;
  /** The prefixes in force at it, where they are not those of the node that has it. */
  readonly prefixes?: ReadonlyMap<string, string>;
}

/** A reference is a node with only an id. Lists are flattened into their property, in order. */
export type Term = GraphNode | Literal;
