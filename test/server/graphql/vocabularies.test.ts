import { afterAll, beforeAll, expect, it } from 'vitest';
import { startApi, type Api } from '../../support/api.js';
import { workspace } from '../../support/command.js';
import { ex, permits, PLACES, set, where } from '../../vocabulary/support.js';

let api: Api;
beforeAll(async () => void (api = await startApi()));
afterAll(() => api?.stop());

const europe = set(permits(where('isPartOf', 'EU')));
const germany = set(permits(where('eq', 'DEU')));

const COMPARE = `query ($left: PolicyInput!, $right: PolicyInput!, $vocabularies: [VocabularyInput!]) {
  comparePolicies(left: $left, right: $right, vocabularies: $vocabularies) {
    relation exact onlyLeft { text }
    leftMinusRight {
      rules { conditions { text names within exceptions } }
      split(against: [$right]) { count }
    }
  }
}`;

it('compares documents and stored policies under the vocabularies of the question', async () => {
  const { policy } = await api.ask(
    'mutation ($document: Document!) { registerPolicy(input: {document: $document}) { policy { id } } }',
    { document: europe },
  );
  for (const left of [{ document: europe }, { id: policy.id }]) {
    const sides = { left, right: { document: germany } };
    const comparison = await api.ask(COMPARE, { ...sides, vocabularies: PLACES });
    expect(comparison).toMatchObject({ relation: 'CONTAINS', exact: true });
    expect(comparison.leftMinusRight.rules[0].conditions[1]).toEqual({
      text: 'spatial is within EU (except DE)',
      names: ['EU'],
      within: ['EU'],
      exceptions: ['DE'],
    });
    expect(comparison.leftMinusRight.split.count).toBe(1);
    expect(await api.ask(COMPARE, sides)).toMatchObject({ relation: 'OVERLAPS', exact: false });
  }
});

it('passes a large vocabulary between threads', async () => {
  const rows = Array.from({ length: 5000 }, (_, at) => `n${at + 1},n${at >> 2}`);
  const many = set(
    permits(
      where(
        'isAnyOf',
        rows.map((row) => row.split(',')[0]),
      ),
    ),
  );
  const { rules } = await api.ask(
    'query ($document: Document!, $table: Document!) { normalisePolicy(policy: {document: $document}, vocabularies: [{document: $table, inclusive: true}]) { rules { text } } }',
    { document: many, table: `name,broader\n${rows.join('\n')}` },
  );
  expect(rules).toEqual([{ text: 'read · spatial is within n1, n2, n3 or n4' }]);
});

it('evaluates under a vocabulary, with duties taken as met', async () => {
  const rules = {
    permission: [
      { ...permits(where('isPartOf', '150')).permission[0], duty: { action: 'attribute' } },
    ],
  };
  const events = ['FR', 'DE-BY', 'US'].map((value) => ({
    facts: [
      { attribute: 'action', value: 'read' },
      { attribute: 'spatial', value },
    ],
  }));
  const evaluation = await api.ask(
    `query ($document: Document!, $events: [EventInput!]!) {
      evaluatePolicy(policy: {document: $document}, events: $events, vocabularies: {builtIn: PLACES}, unstatedDuties: FULFILLED) { events { decision } }
    }`,
    { document: set(rules), events },
  );
  expect(evaluation.events).toEqual(
    ['PERMITTED', 'UNKNOWN', 'DENIED'].map((decision) => ({ decision })),
  );
});

it('deduplicates under a vocabulary', async () => {
  const hasPolicy = [europe, germany].map((offer, at) => ({
    ...offer,
    '@type': 'Offer',
    uid: ex(`o${at}`),
  }));
  const dcat = 'http://www.w3.org/ns/dcat#';
  const { subsumed } = await api.ask(
    'query ($document: Document!) { deduplicateCatalogue(input: {document: $document}, vocabularies: {builtIn: PLACES}) { subsumed { by { uid } } } }',
    {
      document: {
        '@context': europe['@context'],
        '@id': ex('data'),
        '@type': `${dcat}Dataset`,
        hasPolicy,
      },
    },
  );
  expect(subsumed).toEqual([{ by: { uid: ex('o0') } }]);
});

it('names the argument and the line of a bad vocabulary', async () => {
  const sides = { left: { document: europe }, right: { document: germany } };
  expect(
    await api.refusal(COMPARE, { ...sides, vocabularies: [{ document: 'name,broader\n,EU' }] }),
  ).toMatchObject({
    code: 'INVALID_VOCABULARY',
    argument: 'vocabularies',
    path: 'line 2',
  });
});

it('is offered by the command', async () => {
  const { run } = workspace({
    'eu.json': europe,
    'by.json': set(permits(where('eq', 'DE-BY'))),
    'states.csv': Buffer.from('\uFEFFStates\r\nname\tbroader\r\nDE-BY\tDE\r\n', 'utf16le'),
    'bad.csv': 'name,broader\na,a\n',
  });
  const placed = await run(
    'compare eu.json by.json --vocabulary places --vocabulary states.csv --json',
  );
  expect(JSON.parse(placed.stdout)).toMatchObject({ relation: 'CONTAINS', exact: true });
  const refused = await run('normalise eu.json --vocabulary bad.csv');
  expect(refused).toMatchObject({ code: 3, stderr: expect.stringMatching(/bad\.csv.*line 2/) });
});
