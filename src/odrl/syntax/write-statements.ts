import { Writer, type Quad, type Term } from 'n3';
import { append } from '../../values/index.js';
import { RDF } from '../contexts/prefixes.js';
import { NO_BASE, type Statements } from './statements.js';

/** Writes statements in their format, with their prefixes. */
export function writeStatements({ format, quads, prefixes }: Statements): string {
  if (format === 'RDF_XML') return writeRdfXml(quads, prefixes);
  if (format === 'N_TRIPLES' || format === 'N_QUADS') {
    return new Writer({ format: 'N-Quads' }).quadsToString([...quads]);
  }
  let text = '';
  const writer = new Writer({ prefixes: Object.fromEntries(prefixes) });
  for (const group of bySubject(quads)) writer.addQuads(group);
  // Without a stream to write to, the writer calls back at once.
  writer.end((_error, result: string) => (text = result));
  return text;
}

function bySubject(quads: readonly Quad[]): Iterable<Quad[]> {
  const groups = new Map<string, Quad[]>();
  for (const quad of quads) append(groups, `${quad.graph.id} ${quad.subject.id}`, quad);
  return groups.values();
}

const escape = (text: string): string =>
  text.replace(/[&<>"\r\n\t]/g, (character) => `&#${character.charCodeAt(0)};`);

/** Only for statements that came from RDF/XML, whose predicates all end in an XML name. */
function writeRdfXml(quads: readonly Quad[], declared: ReadonlyMap<string, string>): string {
  const namespaces = new Map([...declared, ['rdf', RDF]]);
  const prefixes = new Map([...namespaces].map(([prefix, namespace]) => [namespace, prefix]));

  const identify = (term: Term, attribute: string): string =>
    term.termType === 'BlankNode'
      ? `rdf:nodeID="${escape(term.value)}"`
      : `rdf:${attribute}="${escape(term.value.replace(NO_BASE, ''))}"`;

  const property = ({ predicate: { value: iri }, object }: Quad): string => {
    const tail = iri.split(/[^\p{L}\p{M}\d_.-]/u).at(-1) ?? '';
    const local = tail.replace(/^[^\p{L}_]+/u, '');
    const namespace = iri.slice(0, iri.length - local.length);
    const prefix = prefixes.get(namespace);
    const name = prefix === undefined ? local : `${prefix}:${local}`;
    const start = prefix === undefined ? `${name} xmlns="${escape(namespace)}"` : name;
    if (object.termType !== 'Literal') return `    <${start} ${identify(object, 'resource')}/>`;
    const kind = object.language
      ? `xml:lang="${escape(object.language)}"`
      : identify(object.datatype, 'datatype');
    return `    <${start} ${kind}>${escape(object.value)}</${name}>`;
  };

  const declarations = [...namespaces].map(([prefix, iri]) => `xmlns:${prefix}="${escape(iri)}"`);
  const lines = ['<?xml version="1.0"?>', `<rdf:RDF\n  ${declarations.join('\n  ')}>`];
  for (const group of bySubject(quads)) {
    if (group[0]) lines.push(`  <rdf:Description ${identify(group[0].subject, 'about')}>`);
    for (const quad of group) lines.push(property(quad));
    lines.push('  </rdf:Description>');
  }
  return `${lines.join('\n')}\n</rdf:RDF>\n`;
}
