import { RDF } from '../contexts/prefixes.js';
import { quote } from './text.js';
import type { Resource, Term } from './tree.js';

/** Also the N-Quads of a policy in the default graph. Blank nodes are numbered as they come. */
export function writeNTriples(root: Resource): string {
  const lines: string[] = [];
  let blanks = 0;

  const state = (subject: string, predicate: string, term: Term): void => {
    const link = (object: string) => {
      lines.push(`${subject} <${predicate}> ${object} .\n`);
      return object;
    };
    switch (term.kind) {
      case 'reference':
        return void link(`<${term.iri}>`);
      case 'literal':
        return void link(quote(term.text) + (term.datatype ? `^^<${term.datatype}>` : ''));
      case 'resource':
        return describe(link(`_:b${blanks++}`), term);
      case 'list':
        for (const item of term.items) {
          subject = link(`_:b${blanks++}`);
          state(subject, `${RDF}first`, item);
          predicate = `${RDF}rest`;
        }
        return void link(`<${RDF}nil>`);
    }
  };
  const describe = (subject: string, { type, properties }: Resource): void => {
    if (type) state(subject, `${RDF}type`, { kind: 'reference', iri: type });
    for (const [predicate, terms] of properties) {
      for (const term of terms) state(subject, predicate, term);
    }
  };

  describe(root.id ? `<${root.id}>` : `_:b${blanks++}`, root);
  return lines.join('');
}
