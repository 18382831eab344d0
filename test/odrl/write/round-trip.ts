import { expect } from 'vitest';
import { normalise } from '../../../src/engine/normalise.js';
import type { Format } from '../../../src/model/formats.js';
import type { Reading } from '../../../src/model/reading.js';
import { readPolicy } from '../../../src/odrl/read/index.js';
import type { Export } from '../../../src/odrl/write/index.js';

export const FORMATS: Format[] = ['JSON_LD', 'TURTLE', 'TRIG', 'N_TRIPLES', 'N_QUADS', 'RDF_XML'];
export const KINDS = ['PERMISSIONS', 'PROHIBITIONS'] as const;

/** Reads an export as a user would send it: as text, with the format left to be detected. */
export async function readBack({ document }: Export, reading: Reading) {
  const text = typeof document === 'string' ? document : JSON.stringify(document);
  const read = await readPolicy(text, { reading });
  return { ...read, text, meaning: normalise(read.policy, read.reading).meaning };
}

export async function expectFingerprint(exported: Export, reading: Reading, fingerprint: string) {
  const back = await readBack(exported, reading);
  expect(back.meaning.fingerprint, back.text.slice(0, 3000)).toBe(fingerprint);
  return back;
}
