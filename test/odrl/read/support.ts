import { normalise } from '../../../src/engine/normalise.js';
import type { DocumentSource } from '../../../src/model/formats.js';
import { OdrlError } from '../../../src/model/problem.js';
import { completeReading, type PartialReading } from '../../../src/model/reading.js';
import { readPolicy, type ReadOptions, type ReadPolicy } from '../../../src/odrl/read/index.js';

export type Options = Omit<ReadOptions, 'reading'> & { reading?: PartialReading };

export const withReading = (options: Options = {}): ReadOptions => ({
  ...options,
  reading: completeReading(options.reading),
});

export const read = (source: DocumentSource, options?: Options) =>
  readPolicy(source, withReading(options));

export function fingerprintsOf({ policy, reading }: ReadPolicy) {
  const { meaning, termsFingerprint } = normalise(policy, reading);
  return `${meaning.fingerprint} ${termsFingerprint}`;
}

export const fingerprints = async (source: DocumentSource, options?: Options) =>
  fingerprintsOf(await read(source, options));

export async function refusal(source: DocumentSource, options?: Options) {
  try {
    await read(source, options);
  } catch (error) {
    if (error instanceof OdrlError) return error.toProblem();
    throw error;
  }
  throw new Error('The document was read.');
}

export const set = (properties: object) => ({
  '@context': ['http://www.w3.org/ns/odrl.jsonld', { ex: 'http://example.org/' }],
  '@type': 'Set',
  ...properties,
});
export const permitting = (rule: object) => set({ permission: [{ action: 'use', ...rule }] });
export const atom = (
  leftOperand: unknown,
  operator: unknown,
  rightOperand: unknown,
  more = {},
) => ({
  leftOperand,
  operator,
  rightOperand,
  ...more,
});
export const when = (...parts: Parameters<typeof atom>) =>
  permitting({ constraint: [atom(...parts)] });
export const typed = (text: string, type: string) => ({ '@value': text, '@type': type });

export const turtle = (body: string) => `@prefix odrl: <http://www.w3.org/ns/odrl/2/> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix dct: <http://purl.org/dc/terms/> .
@prefix ex: <http://example.org/> .
${body}`;
