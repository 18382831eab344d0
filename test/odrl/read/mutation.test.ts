import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { OdrlError } from '../../../src/model/problem.js';
import { readPolicies } from '../../../src/odrl/read/index.js';
import { arbitraryPolicy, OPERANDS } from '../../support/arbitraries.js';
import { FORMATS, picker, spell } from './spell.js';
import { fingerprintsOf, withReading } from './support.js';

const RUNS = Number(process.env.RUNS ?? 100) * 20;
const pick = picker(7);
const below = (bound: number) =>
  (pick(...Array(256).keys()) * 256 + pick(...Array(256).keys())) % bound;

const cases = JSON.parse(
  readFileSync(new URL('../../fixtures/spellings.json', import.meta.url), 'utf8'),
);
const documents: string[] = [
  ...cases.map(({ left, document = left }: Record<string, unknown>) =>
    typeof document === 'string' ? document : JSON.stringify(document),
  ),
  ...fc
    .sample(arbitraryPolicy(OPERANDS), { seed: 7, numRuns: 36 })
    .map((policy, n) => spell(policy, FORMATS[n % FORMATS.length]!, pick)),
];

const KEYS =
  `@id @type @value @list @graph @context @reverse @set @language uid type __proto__ constructor
  permission duty remedy consequence action target assignee assigner source refinement constraint and or xone
  andSequence leftOperand operator rightOperand rightOperandReference unit dataType inheritFrom conflict
  rdf:value hasPolicy assigneeOf compensatedParty ex:other`.split(/\s+/);
const ODD_VALUES = [
  null,
  true,
  -0.5,
  1e308,
  '',
  ' ',
  '_:b',
  'a,b',
  '__proto__',
  'use',
  'http://example.org/policy',
  '2025-02-30',
  'P',
  [],
  [[]],
  {},
  { '@id': '_:b' },
];
const ODD_TEXT = [
  ...'{}[]()<>"\'\\,.;:#@&^_\n\0',
  '\uD800',
  '1e999',
  '&x;',
  ' a ',
  '[]',
  '()',
  'rdf:nil',
];

/** Replaces, renames, adds, removes or wraps something in a JSON value. */
function mutateValue(text: string): string {
  const root = [JSON.parse(text)];
  const places: [Record<string, unknown>, string][] = [];
  const visit = (holder: object) => {
    for (const [key, value] of Object.entries(holder)) {
      places.push([holder as Record<string, unknown>, key]);
      if (value && typeof value === 'object') visit(value);
    }
  };
  visit(root);
  const [holder, key] = places[below(places.length)]!;
  const [donor, donorKey] = places[below(places.length)]!;
  const other = structuredClone(pick(donor[donorKey], pick<unknown>(...ODD_VALUES)));
  const put = (name: string, value: unknown) =>
    Object.defineProperty(holder, name, { value, enumerable: true, configurable: true });
  pick<() => unknown>(
    () => put(key, other),
    () => put(pick(...KEYS), other),
    () => put(key, { [pick(...KEYS)]: holder[key] }),
    () => put(pick(...KEYS), structuredClone(holder[key])) && delete holder[key],
  )();
  return JSON.stringify(root[0] ?? null);
}

/** Cuts, inserts or swaps words in text of any format. */
function mutateText(text: string): string {
  const at = below(text.length + 1);
  const words = text.match(/_:b\d+|node\d+|\w{2,}/g) ?? ['a'];
  const word = () => words[below(words.length)]!;
  return pick(
    () => text.slice(0, at) + text.slice(at + below(20)),
    () => text.slice(0, at) + pick(...ODD_TEXT) + text.slice(at),
    () => text.slice(0, at) + text.slice(at).replace(word(), word()),
    () => text.slice(0, at) + text.slice(at).replace(word(), pick(...KEYS)),
  )();
}

function isJson(text: string): boolean {
  try {
    return JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}

it(
  'answers every damaged document with a result or a coded error',
  { timeout: 120_000 },
  async () => {
    const outcomes = new Map<string, number>();
    const note = (outcome: string) => outcomes.set(outcome, (outcomes.get(outcome) ?? 0) + 1);
    for (let run = 0; run < RUNS; run++) {
      let text = documents[run % documents.length]!;
      for (let n = below(3); n >= 0; n--)
        text = isJson(text) && below(5) > 0 ? mutateValue(text) : mutateText(text);
      try {
        for (const outcome of await readPolicies(text, withReading())) {
          if ('error' in outcome) throw outcome.error;
          fingerprintsOf(outcome.read);
        }
        note('read');
      } catch (error) {
        if (!(error instanceof OdrlError))
          throw new Error(`Internal error on ${text}`, { cause: error });
        note(error.code);
      }
    }
    // The mutations must reach past the parsers to be worth anything.
    for (const outcome of ['read', 'SYNTAX_ERROR', 'INVALID_POLICY']) {
      expect(outcomes.get(outcome)).toBeGreaterThan(RUNS / 20);
    }
  },
);
