import { afterAll, beforeAll, expect, it } from 'vitest';
import { startApi, type Api } from '../../support/api.js';
import { times } from '../../support/large-policies.js';
import { REGISTER_ALL, ages } from './documents.js';

let api: Api;
beforeAll(async () => {
  api = await startApi();
});
afterAll(() => api?.stop());

const QUERY = `{document: ${JSON.stringify(JSON.stringify(ages(10, 11)))}}`;
const PAGES = [
  'policies(first: 5) { nodes { document } }',
  'policies(first: 5) { nodes { normalForm { export(format: TURTLE) } } }',
  `findContainingPolicies(policy: ${QUERY}, first: 5) { nodes { policy { document } } }`,
  `findOverlappingPolicies(policy: ${QUERY}, first: 5) { nodes { comparison { differences { text } } } }`,
  `findUsablePolicies(request: ${QUERY}, first: 5) { nodes { check { duties } } }`,
];

it('answers every page while the policies on it are being deleted', async () => {
  const inputs = times(25, (n) => ({ document: ages(0, 100 + n) }));
  const { registered } = await api.ask(REGISTER_ALL, { inputs });
  const ids = registered.map(({ policy }) => policy.id);

  const failures = [];
  const readers = [...PAGES, undefined].map(async (page) => {
    while (ids.length > 0) {
      const { errors } = await api.request(`{ ${page ?? `policy(id: ${ids[0]}) { document }`} }`);
      if (errors) failures.push([page, errors[0].message]);
    }
  });
  for (; ids.length > 0; ids.shift()) await api.ask(`mutation { deletePolicy(id: ${ids[0]}) }`);
  await Promise.all(readers);
  expect(failures).toEqual([]);
});
