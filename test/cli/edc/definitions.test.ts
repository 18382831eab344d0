import { expect, it } from 'vitest';
import { pullDefinitions } from '../../../src/cli/edc/definitions.js';
import { deduplicate, readPolicies } from '../../../src/index.js';
import { limitedTo } from '../../support/connector.js';
import { standIn } from './stand-in.js';

const definitions = Object.entries({
  ten: limitedTo(10),
  five: limitedTo(5),
  open: {},
  'ten-again': limitedTo(10),
  'open-again': {},
}).map(([id, policy]) => ({ id, policy }));

const pullFrom = async (options) => pullDefinitions((await standIn(options)).ask, { pageSize: 3 });
const uidsIn = async ({ text }) => (await readPolicies(text)).policies.map(({ uid }) => uid);

it.each(['v4', 'v3'])(
  'says by their ids which definitions repeat each other, in %s',
  async (version) => {
    const pulled = await pullFrom({ definitions, versions: [version] });
    expect(await uidsIn(pulled)).toEqual(definitions.map(({ id }) => id));
    const { duplicates, failed } = await deduplicate(pulled.text);
    expect(duplicates.map(({ offer, by }) => [offer.uid, by.uid])).toEqual([
      ['ten-again', 'ten'],
      ['open-again', 'open'],
    ]);
    expect(failed).toEqual([]);
  },
);

it('gives the same text each time, without private properties', async () => {
  const { text } = await pullFrom({ definitions });
  expect((await pullFrom({ definitions })).text).toBe(text);
  expect(text).not.toContain('our eyes');
});

it('pages past the entries that the connector skips', async () => {
  const gappy = definitions.flatMap((definition) => [null, null, definition]);
  expect(await uidsIn(await pullFrom({ definitions: gappy }))).toEqual(
    definitions.map(({ id }) => id),
  );
});

it('has nothing for a connector without definitions', async () => {
  const { text, definitionCount } = await pullFrom({});
  expect([definitionCount, (await deduplicate(text)).offerCount]).toEqual([0, 0]);
});

it.each([
  ['[{"@id": "a", "policy": {}}]', 'ignores "offset"'],
  ['[{"@id": "a"}]', 'lacks its id or its policy'],
  ['{}', 'not a list'],
])('refuses a connector that always answers %s', async (body, reason) => {
  await expect(pullFrom({ intercept: (response) => response.end(body) })).rejects.toThrow(reason);
});
