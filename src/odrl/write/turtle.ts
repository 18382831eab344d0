import { quote } from './text.js';
import { prefixed, PREFIXES, type Resource, type Term } from './tree.js';

const HEADER = Object.entries(PREFIXES)
  .map(([prefix, namespace]) => `@prefix ${prefix}: <${namespace}> .\n`)
  .join('');

export function writeTurtle(root: Resource): string {
  return `${HEADER}\n${statement(root, '')}\n`;
}

/** The policy is in the default graph. */
export function writeTrig(root: Resource): string {
  return `${HEADER}\n{\n${statement(root, '  ')}\n}\n`;
}

const iri = (value: string) => prefixed(value) ?? `<${value}>`;

function statement(root: Resource, indent: string): string {
  return `${indent}${root.id ? iri(root.id) : '[]'}\n${body(root, `${indent}  `)} .`;
}

function body({ type, properties }: Resource, indent: string): string {
  const lines = properties.map(
    ([predicate, terms]) =>
      `${iri(predicate)} ${terms.map((term) => object(term, indent)).join(', ')}`,
  );
  return [...(type ? [`a ${iri(type)}`] : []), ...lines].map((line) => indent + line).join(' ;\n');
}

function object(term: Term, indent: string): string {
  switch (term.kind) {
    case 'reference':
      return iri(term.iri);
    case 'literal':
      return quote(term.text) + (term.datatype ? `^^${iri(term.datatype)}` : '');
    case 'list':
      return `( ${term.items.map((item) => object(item, indent)).join(' ')} )`;
    case 'resource':
      return `[\n${body(term, `${indent}  `)}\n${indent}]`;
  }
}
