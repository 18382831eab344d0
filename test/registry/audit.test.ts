import { beforeEach, expect, test } from 'vitest';
import {
  allPages,
  catalogue,
  differences,
  offer,
  permit,
  upTo,
  useRegistry,
} from '../support/registry.js';

const context = useRegistry();
const damage = (sql: string) => context.database.primary.pool.query(sql);

async function answers() {
  const { registry } = context;
  const query = await registry.normalForm({ document: permit('q', { target: 'urn:book' }) });
  const matches = await allPages((after) =>
    registry.findContained(query, { first: 2, after, filter: { labels: ['x'] } }),
  );
  return {
    matches: matches.map(({ policy }) => policy.id).sort(),
    policies: await registry.listPolicies({ first: 50 }),
    statistics: await registry.statistics(),
    groups: await registry.duplicateGroups({ by: 'TERMS', first: 50 }),
    catalogue: await registry.getCatalogue('north'),
  };
}

beforeEach(async () => {
  await context.registry.registerAll(
    [1, 2, 2, 3].map((count, at) => ({
      document: permit(`${at}`, { target: 'urn:book', ...upTo(count) }),
      labels: ['x'],
    })),
  );
  await context.registry.importCatalogue('north', { document: catalogue({ d: [offer('a', 1)] }) });
});

test.each([
  ['index', 'DELETE FROM rule_key'],
  ['index', `UPDATE simple_rule SET allowed = '{}'`],
  ['index', `UPDATE simple_rule SET area = '(0,0),(1,1)'`],
  ['stored meaning', `UPDATE meaning SET encoded = '[[],1,[]]'`],
  ['fingerprint', `UPDATE meaning SET fingerprint = 'v0:' || sha256(fingerprint)`],
  ['terms fingerprint', `UPDATE policy SET terms_fingerprint = 'v0:' || sha256(int8send(id))`],
  ['filters', 'DELETE FROM policy_tag'],
  ['statistics', 'UPDATE registry_state SET distinct_terms = 77'],
  ['Groups', 'DELETE FROM duplicate_group'],
  ['Catalogues', 'UPDATE catalogue SET offer_count = 9'],
  ['Meanings without', `INSERT INTO meaning VALUES (0, 'v0:' || sha256(''), '')`],
])('verify reports and reindex mends "%s" after %s', async (what, sql) => {
  const { registry } = context;
  const before = await answers();
  await damage(sql);
  expect((await differences(registry.verify()))[0]).toMatchObject({
    message: expect.stringContaining(what),
    mended: false,
  });
  expect((await differences(registry.reindex({ batchSize: 2 })))[0]).toMatchObject({
    mended: true,
  });
  expect(await differences(registry.verify())).toEqual([]);
  expect(await answers()).toEqual(before);
});

test('a reindex that was stopped goes on from where it was, and then starts afresh', async () => {
  const checked = async (stopAfter = Infinity) => {
    let count = 0;
    for await (const step of context.registry.reindex({ batchSize: 2 })) {
      if ((count += step.checked) >= stopAfter) break;
    }
    return count;
  };
  await damage('DELETE FROM rule_key');
  expect([await checked(2), await checked(), await checked()]).toEqual([2, 3, 5]);
  expect(await differences(context.registry.verify())).toEqual([]);
});

test('a policy whose submission cannot be read is reported and left as it is', async () => {
  const before = await answers();
  await damage(`UPDATE document SET content = '"{"' WHERE id = (SELECT min(id) FROM document)`);
  expect(await differences(context.registry.reindex())).toMatchObject([
    { policyId: before.policies.nodes[0].id, mended: false },
  ]);
  expect(await answers()).toEqual(before);
});
