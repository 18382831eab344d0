import type { Term as RdfTerm } from 'n3';
import { OdrlError, type Limits } from '../../model/index.js';
import { append } from '../../values/index.js';
import { expand, mend, settle, significantDatatype } from '../contexts/names.js';
import { mendNamespace, RDF, WELL_KNOWN_PREFIXES } from '../contexts/prefixes.js';
import { Repairs } from '../contexts/repairs.js';
import { checkCharacters } from '../syntax/decode.js';
import { NO_BASE, type Statements } from '../syntax/statements.js';
import { NO_TYPES, reference, type DraftNode } from './draft.js';
import type { Graph, GraphNode, Term } from './graph.js';
import { FIRST, flattenLists } from './rdf-lists.js';

const TYPE = `${RDF}type`;

export interface StatementGraph extends Graph {
  /** The id that a term of the statements has in the graph. */
  readonly idOf: (term: RdfTerm) => string;
}

/** Reads the statements of all named graphs as one graph. */
export function graphFromStatements(statements: Statements, limits: Limits): StatementGraph {
  const repairs = new Repairs();
  const prefixes = new Map<string, string>();
  for (const [prefix, iri] of statements.prefixes) {
    // With the empty prefix, any text that starts with a colon would be taken for a name.
    if (prefix !== '') prefixes.set(prefix, mendNamespace(iri));
  }
  for (const prefix of statements.assumed) {
    repairs.undeclaredPrefix(prefix, WELL_KNOWN_PREFIXES.get(prefix) ?? '');
  }

  const references = new Map<string, GraphNode & { id: string }>();
  let anonymous = 0;
  const nameOf = (term: RdfTerm): string => {
    // The parsers number anonymous nodes across documents, which must not show in a result.
    if (term.termType === 'BlankNode') {
      return term.value.startsWith('b-') ? `_:${term.value.slice(2)}` : `_:.${++anonymous}`;
    }
    if (term.termType !== 'NamedNode') {
      throw new OdrlError('SYNTAX_ERROR', 'Statements about statements are not supported.');
    }
    checkCharacters(term.value, () => undefined);
    const iri = term.value.startsWith(NO_BASE) ? term.value.slice(NO_BASE.length) : term.value;
    // `<odrl:use>` is what a converter makes of a prefix that was not declared.
    return expand(mend(iri, repairs), prefixes, repairs);
  };
  const refer = (term: RdfTerm): GraphNode & { id: string } => {
    let node = references.get(term.id);
    if (!node) {
      const id = nameOf(term);
      references.set(term.id, (node = { ...reference(id, prefixes), id }));
    }
    return node;
  };
  const termOf = (term: RdfTerm): Term => {
    if (term.termType !== 'Literal') return refer(term);
    const { value: text, language } = term;
    checkCharacters(text, () => undefined);
    if (language) return { type: 'literal', text, language };
    const datatype = significantDatatype(refer(term.datatype).id);
    return datatype ? { type: 'literal', text, datatype } : { type: 'literal', text };
  };

  const subjects = new Map<string, DraftNode>();
  const types = new Map<DraftNode, string[]>();
  const stated = new Set<string>();
  for (const { subject, predicate, object } of statements.quads) {
    const { id } = refer(subject);
    const name = settle(refer(predicate).id, repairs);
    const term = termOf(object);
    const statement = `${subject.id} ${predicate.id} ${object.id}`;
    if (stated.has(statement)) continue;
    stated.add(statement);

    let node = subjects.get(id);
    if (!node) {
      node = { type: 'node', id, types: NO_TYPES, properties: new Map(), prefixes };
      subjects.set(id, node);
    }
    if (name === TYPE && term.type === 'node' && term.id !== undefined) {
      append(types, node, settle(term.id, repairs));
    } else append(node.properties, name, term);
  }
  for (const [node, list] of types) node.types = list;

  const descriptions = new Map([...subjects].map(([id, node]) => [id, [node]]));
  flattenLists(subjects.values(), descriptions, limits);
  const roots = [...subjects.values()].filter((node) => !node.properties.has(FIRST));
  const idOf = (term: RdfTerm): string => refer(term).id;
  return { format: statements.format, roots, descriptions, warnings: repairs.warnings, idOf };
}
