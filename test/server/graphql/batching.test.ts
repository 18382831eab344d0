import { afterAll, beforeAll, expect, it } from 'vitest';
import { startApi, type Api } from '../../support/api.js';
import { MEMORY_CAP } from '../../support/process.js';
import { EX, REGISTER_ALL, ages } from './documents.js';

let api: Api;
beforeAll(async () => {
  api = await startApi({ ...MEMORY_CAP, LIMIT_ANSWER_CHARACTERS: '10000000' });
});
afterAll(() => api?.stop());

it('holds one copy of a document for all its policies on a page', async () => {
  // A copy for each policy would be a gigabyte, twice the server's heap.
  const policies = Array.from(
    { length: 500 },
    (_, i) => `<urn:p${i}> a :Set ; :permission [ :action :read ; :target <urn:t${i}> ] .`,
  );
  const document = `@prefix : <http://www.w3.org/ns/odrl/2/> . ${policies.join(' ')} # ${'x'.repeat(2_000_000)}`;
  await api.ask(REGISTER_ALL, { inputs: [{ document, labels: ['shared'] }] });
  const page = (fields: string) =>
    `{ policies(filter: {labels: ["shared"]}, first: 500) { nodes { ${fields} } } }`;

  const { nodes } = await api.ask(page('uid normalForm { export(format: TURTLE) }'));
  expect(nodes).toHaveLength(500);
  for (const { uid, normalForm } of nodes) {
    expect(normalForm.export).toContain(`<${uid.replace('p', 't')}>`);
  }
  expect((await api.refusal(page('document'))).message).toContain('answerCharacters');
});

it.each(['MEANING', 'TERMS', 'BOTH'])('gives each group by %s its own page', async (by) => {
  const inputs = Array.from({ length: 24 }, (_, i) => ({
    document: ages(0, 1 + (i % 4), { uid: `${EX}${by}/${i}` }),
    labels: [by, ...(i < 12 ? ['early'] : [])],
  }));
  const { registered } = await api.ask(REGISTER_ALL, { inputs });
  const members = 'nodes { id } pageInfo { hasNextPage }';
  const { nodes } = await api.ask(
    `{ duplicateGroups(by: ${by}, filter: {labels: ["${by}", "early"]}) {
      nodes { two: policies(first: 2) { ${members} } all: policies(first: 3) { ${members} } }
    } }`,
  );
  const pageOf = (places: number[], hasNextPage: boolean) => ({
    nodes: places.map((place) => ({ id: registered[place].policy.id })),
    pageInfo: { hasNextPage },
  });
  expect(nodes.toSorted((a, b) => a.two.nodes[0].id - b.two.nodes[0].id)).toEqual(
    [0, 1, 2, 3].map((i) => ({
      two: pageOf([i, i + 4], true),
      all: pageOf([i, i + 4, i + 8], false),
    })),
  );
});
