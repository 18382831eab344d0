import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { compare, readPolicy } from '../src/index.js';

const read = (path: string) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');
const fileAfter = (words: string) =>
  readPolicy(read(new RegExp(`${words} (examples/[\\w.-]+)`).exec(read('README.md'))[1]));

it('searches with the same terms in its first example', async () => {
  const [stored, sought] = [await fileAfter('register'), await fileAfter('find equivalent')];
  expect(compare(stored, sought)).toMatchObject({ relation: 'EQUIVALENT', sameTerms: true });
  expect([...stored.warnings, ...sought.warnings]).toEqual([]);
});

it('asks the API about a request that the registered policy allows', async () => {
  const comparison = compare(await fileAfter('register'), await fileAfter('cat'));
  expect(comparison.relation).toBe('CONTAINS');
});
