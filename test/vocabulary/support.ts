import {
  compare,
  evaluate,
  readPolicy,
  type EvaluateOptions,
  type VocabularyInput,
} from '../../src/index.js';

export const ex = (name: string) => `http://example.org/${name}`;
export const PLACES: VocabularyInput[] = [{ builtIn: 'PLACES' }];

export const turtle = (statements: string): VocabularyInput => ({
  document: `@prefix ex: <http://example.org/> . @prefix gn: <http://www.geonames.org/ontology#> .
    @prefix odrl: <http://www.w3.org/ns/odrl/2/> . @prefix dct: <http://purl.org/dc/terms/> .
    @prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . ${statements}`,
});

export const set = (rules: object) => ({
  '@context': ['http://www.w3.org/ns/odrl.jsonld', { ex: ex('') }],
  '@type': 'Set',
  uid: ex('policy'),
  ...rules,
});

export const where = (operator: string, rightOperand: unknown, leftOperand = 'spatial') => ({
  leftOperand,
  operator,
  rightOperand,
});
export const reading = (...constraint: object[]) => ({ action: 'read', constraint });
export const permits = (...constraint: object[]) => ({ permission: [reading(...constraint)] });

export const read = (rules: object, vocabularies: VocabularyInput[] = []) =>
  readPolicy(set(rules), { vocabularies });

export const compared = async (left: object, right: object, vocabularies?: VocabularyInput[]) =>
  compare(await read(left, vocabularies), await read(right, vocabularies));

export const relation = async (...sides: Parameters<typeof compared>) =>
  (await compared(...sides)).relation;

/** The decision on each event, which is given as attributes and their values. */
export async function decisions(
  rules: object,
  events: Record<string, string>[],
  { vocabularies, ...options }: EvaluateOptions & { vocabularies?: VocabularyInput[] } = {},
) {
  const facts = events.map((event) => ({
    facts: Object.entries(event).map(([attribute, value]) => ({ attribute, value })),
  }));
  const evaluation = evaluate(await read(rules, vocabularies), facts, options);
  return { ...evaluation, each: evaluation.events.map(({ decision }) => decision) };
}
