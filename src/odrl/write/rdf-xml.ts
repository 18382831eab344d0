import { escapeXml } from './text.js';
import { prefixed, PREFIXES, type Resource, type Term } from './tree.js';

/** Every predicate and type of an export is in one of the declared namespaces. */
export function writeRdfXml(root: Resource): string {
  const namespaces = Object.entries(PREFIXES).map(([name, iri]) => `\n    xmlns:${name}="${iri}"`);
  return (
    `<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF${namespaces.join('')}>\n` +
    `${node(root, '  ')}</rdf:RDF>\n`
  );
}

function node({ id, type, properties }: Resource, indent: string): string {
  const tag = (type && prefixed(type)) ?? 'rdf:Description';
  const about = id ? ` rdf:about="${escapeXml(id)}"` : '';
  const content = properties.flatMap(([predicate, terms]) =>
    terms.map((term) => property(prefixed(predicate) ?? predicate, term, `${indent}  `)),
  );
  return `${indent}<${tag}${about}>\n${content.join('')}${indent}</${tag}>\n`;
}

function property(tag: string, term: Term, indent: string): string {
  switch (term.kind) {
    case 'reference':
      return `${indent}<${tag} rdf:resource="${escapeXml(term.iri)}"/>\n`;
    case 'literal': {
      const datatype = term.datatype ? ` rdf:datatype="${escapeXml(term.datatype)}"` : '';
      return `${indent}<${tag}${datatype}>${escapeXml(term.text)}</${tag}>\n`;
    }
    case 'list': {
      const items = term.items.map((item) => node(item, `${indent}  `)).join('');
      return `${indent}<${tag} rdf:parseType="Collection">\n${items}${indent}</${tag}>\n`;
    }
    case 'resource':
      return `${indent}<${tag}>\n${node(term, `${indent}  `)}${indent}</${tag}>\n`;
  }
}
