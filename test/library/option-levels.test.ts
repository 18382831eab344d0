import { expect, it } from 'vitest';
import * as library from '../../src/index.js';
import { catalogue, upToFive, upToTen } from '../cli/documents.js';

const { compare, decompose, deduplicate, evaluate, normalise, readPolicies, readPolicy, split } =
  library;
const [ten, five] = [await readPolicy(upToTen), await readPolicy(upToFive)];

const READER = ['format', 'contexts', 'reading', 'limits'];
/** Each function, called with these options, and the options that it takes. */
const CALLS = {
  readPolicy: [(options) => readPolicy(upToTen, options), [...READER, 'uid']],
  readPolicies: [(options) => readPolicies(upToTen, options), READER],
  deduplicate: [(options) => deduplicate(catalogue, options), READER],
  normalise: [(options) => normalise(ten, options), []],
  compare: [(options) => compare(ten, five, options), []],
  evaluate: [(options) => evaluate(ten, [], options), []],
  decompose: [(options) => decompose(ten, options), []],
  split: [(options) => split(ten, [five], options), []],
  'NormalPolicy.export': [(options) => normalise(ten).export(options), ['format', 'keep']],
  'RuleSet.export': [(options) => decompose(ten).export(options), ['format']],
};
const OPTIONS = [
  ['defaultEffect', 'PERMIT', '{ reading: { defaultEffect: … } }'],
  ['engineWork', 1e6, '{ limits: { engineWork: … } }'],
  ['reading', { actions: 'LITERAL' }, '{ reading: … }'],
  ['limits', { digits: 50 }, '{ limits: … }'],
  ['contexts', {}, '{ contexts: … }'],
  ['format', 'JSON_LD', 'or to export()'],
  ['uid', upToTen.uid, 'to readPolicy()'],
  ['keep', 'PERMISSIONS', 'export() of normalise'],
];

const refuses = (call, path, words) =>
  expect(async () => call()).rejects.toMatchObject({
    code: 'BAD_USER_INPUT',
    path,
    message: expect.stringContaining(words),
  });

it.each(Object.keys(CALLS))('%s takes its own options, and places the others', async (name) => {
  const [call, own] = CALLS[name];
  for (const [key, value, fix] of OPTIONS) {
    if (own.includes(key)) expect(await call({ [key]: value })).toBeDefined();
    else await refuses(() => call({ [key]: value }), key, fix);
  }
  expect(await call({ colour: 'red', onProgress() {}, defaultEffect: undefined })).toBeDefined();
});

it.each([
  [{ reading: { engineWork: 9 } }, 'reading.engineWork', '{ limits: { engineWork: … } }'],
  [{ limits: { actions: 'LITERAL' } }, 'limits.actions', '{ reading: { actions: … } }'],
  [{ reading: { format: 'TURTLE' } }, 'reading.format', '{ format: … }'],
  [{ reading: 'PERMIT' }, 'reading', 'must be an object'],
  [{ limits: 5 }, 'limits', 'must be an object'],
  ['TURTLE', undefined, "{ format: 'TURTLE' }"],
  [null, undefined, 'must be an object'],
])('refuses the options %j', (options, path, fix) =>
  refuses(() => readPolicy(upToTen, options), path, fix),
);

it('says what the second argument of split is', async () => {
  await refuses(() => split(ten, five), 'against', 'split(policy, [other])');
  await refuses(() => split(ten, { against: [five] }), 'against', 'split(policy, [other])');
  await refuses(() => split(ten, { engineWork: 9 }), 'engineWork', '{ limits:');
});

it('works as the callback of map and forEach', async () => {
  const policies = await Promise.all([upToTen, upToFive].map(readPolicy));
  expect(policies.map(normalise).map(({ fingerprint }) => fingerprint)).toEqual([
    normalise(ten).fingerprint,
    normalise(five).fingerprint,
  ]);
  expect(policies.map(decompose).map(({ count }) => count)).toEqual([2, 2]);
  expect(() => new Set(policies).forEach(normalise)).not.toThrow();
  expect(() => new Map([['ten', ten]]).forEach(normalise)).not.toThrow();
});
