import { ODRL, XSD } from '../../model/index.js';
import { RDF } from '../contexts/prefixes.js';
import { isArray, isObject } from '../syntax/json-value.js';
import { UNNAMED } from './draft.js';
import type { Term } from './graph.js';

// Flattening `[[1, 2], [3, 4]]` would make it equal `[[1, 3], [2, 4]]`, so inner lists stay whole.

/** ODRL's other properties hold names, rules or constraints, whose grouping says nothing. */
export const holdsValues = (key: string): boolean =>
  key === `${ODRL}rightOperand` || !key.startsWith(ODRL);

const isPlain = (value: unknown): boolean =>
  isArray(value) ? value.every(isPlain) : !isObject(value);

export const isPlainTuple = (value: unknown): boolean =>
  isArray(value) && value.length > 1 && isPlain(value);

/** An inner list as one value: JSON text, or a node with numbered members if they are not plain. */
export function tupleOf(members: readonly Term[], prefixes: Prefixes, path: string): Term {
  const texts = members.map(asJson);
  if (!texts.includes(undefined)) {
    return { type: 'literal', text: `[${texts.join(',')}]`, datatype: `${RDF}JSON`, listed: true };
  }
  const properties = new Map(members.map((term, index) => [`${RDF}_${index + 1}`, [term]]));
  return { ...UNNAMED, properties, prefixes, path };
}

type Prefixes = ReadonlyMap<string, string>;

/** By datatype, the texts that are JSON as they stand. */
const JSON_FORMS = new Map([
  [`${XSD}decimal`, /^-?\d[\d.e+-]*$/i],
  [`${XSD}boolean`, /^(true|false)$/],
  [`${RDF}JSON`, /^\[/],
]);

function asJson(term: Term): string | undefined {
  if (term.type === 'node') return undefined;
  if (term.datatype === undefined) return JSON.stringify(term.text);
  return JSON_FORMS.get(term.datatype)?.test(term.text) ? term.text : undefined;
}
