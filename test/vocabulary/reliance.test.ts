import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Budget } from '../../src/engine/index.js';
import { DEFAULT_READING, type Vocabulary, type VocabularyInput } from '../../src/model/index.js';
import {
  changesBetween,
  encodeReliance,
  isTouched,
  mergeVocabularies,
  normaliseRead,
  readPolicy,
  readVocabulary,
} from '../../src/odrl/index.js';
import { documentOf, EX, policies, worlds } from '../support/hierarchies.js';
import { ex, permits, reading, set, turtle, where } from './support.js';

const load = async (inputs: VocabularyInput[]) =>
  mergeVocabularies(await Promise.all(inputs.map((input) => readVocabulary(input, {}))));

async function readUnder(document: object, vocabulary?: Vocabulary) {
  const read = await readPolicy(document, { reading: DEFAULT_READING, vocabulary });
  const { meaning, termsFingerprint, warnings } = normaliseRead(read, new Budget());
  return {
    reliance: encodeReliance(read.spelt, read.reading),
    stored: [meaning.fingerprint, termsFingerprint, warnings],
  };
}

const ACTION_ROWS = [
  'train,use',
  'train,read',
  `tune,${EX}train`,
  'tune,sell',
  'tune,,print',
  'train,',
].map((row) => EX + row);

it('finds every policy that a change of vocabulary reads differently', async () => {
  const counts = { touched: 0, spared: 0 };
  const edits = fc.record({
    dropped: fc.nat(11),
    synonym: fc.constantFrom('', `${EX}a,,${EX}a2`, `${EX}b,,${EX}b2`),
    actions: fc.subarray(ACTION_ROWS, { maxLength: 2 }),
    operands: fc.constantFrom(undefined, undefined, undefined, ['spatial']),
  });
  await fc.assert(
    fc.asyncProperty(
      worlds,
      edits,
      edits,
      fc.array(policies, { minLength: 4, maxLength: 4 }),
      async (world, a, b, all) => {
        const tableOf = ({ dropped, synonym, actions, operands }: typeof a) => {
          const rows = world.edges.filter((_, at) => at !== dropped).map((edge) => edge.join());
          const document = ['name,broader,sameAs', 'spare', ...rows, synonym, ...actions].join(
            '\n',
          );
          return load([{ document, operands, inclusive: world.inclusive }]);
        };
        const [before, after] = [await tableOf(a), await tableOf(b)];
        const changes = changesBetween(before, after);
        for (const [at, { permission, prohibition }] of all.entries()) {
          const guests = {
            action: 'use',
            assignee: { '@type': 'PartyCollection', uid: ex('abcd'[at]!) },
          };
          const small = [
            { permission: permission.slice(0, 1) },
            { permission: [guests], prohibition: prohibition.slice(0, 1) },
            { permission: [{ action: 'sell', duty: permission[0] }] },
          ];
          for (const rules of small) {
            const document = documentOf(rules as never);
            const [old, next] = [
              await readUnder(document, before),
              await readUnder(document, after),
            ];
            expect(next.reliance).toBe(old.reliance);
            const touched = isTouched(old.reliance, changes);
            counts[touched ? 'touched' : 'spared']++;
            if (!touched) expect(next.stored).toEqual(old.stored);
          }
        }
      },
    ),
    { seed: 15, numRuns: Number(process.env.RUNS ?? 30) },
  );
  expect(Math.min(counts.touched, counts.spared)).toBeGreaterThan(100);
});

const BASE =
  'ex:DE skos:broader ex:EU . ex:EU skos:broader ex:World . ex:DACH skos:broader ex:World . ex:bob odrl:partOf ex:staff .';
const POLICIES = {
  world: permits(where('isPartOf', 'ex:World')),
  europe: permits(where('isPartOf', 'ex:EU')),
  dach: permits(where('isPartOf', 'ex:DACH')),
  germany: permits(where('eq', 'ex:DE')),
  austria: permits(where('eq', 'ex:AT')),
  staff: {
    permission: [{ ...reading(), assignee: { '@type': 'PartyCollection', uid: 'ex:staff' } }],
  },
  use: { permission: [{ action: 'use' }] },
  count: permits(where('eq', 3, 'count')),
};

it.each([
  [turtle('ex:AT skos:broader ex:EU .'), ['austria']],
  [turtle('ex:AT skos:broader ex:EU, ex:DACH .'), ['europe', 'austria']],
  [turtle('ex:AT owl:sameAs ex:DE .'), ['austria']],
  [turtle('ex:alice odrl:partOf ex:staff .'), []],
  [turtle('ex:train odrl:includedIn odrl:use .'), ['use']],
  [{ ...turtle('ex:AT skos:broader ex:EU .'), operands: ['purpose'] }, []],
  [{ document: 'name,broader\n3,1', operands: ['count'] }, ['count']],
])('spares the policies that one more statement does not affect (%#)', async (added, expected) => {
  const changes = changesBetween(await load([turtle(BASE)]), await load([turtle(BASE), added]));
  const touched = [];
  for (const [name, rules] of Object.entries(POLICIES)) {
    if (isTouched((await readUnder(set(rules))).reliance, changes)) touched.push(name);
  }
  expect(touched).toEqual(expected);
});
