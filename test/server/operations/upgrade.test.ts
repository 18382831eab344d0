import { spawnSync } from 'node:child_process';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { migrate } from '../../../src/store/database/migrate.js';
import { runSql } from '../../support/database.js';
import { loadDump, MISREAD } from '../../support/fixtures.js';
import { buildCommand, startProcess } from '../../support/process.js';

const PATIENCE = { timeout: 60_000 };
const STATE = `{
  statistics { policies pendingRereads }
  findEquivalentPolicies(policy: { id: "${MISREAD.daily}" }, first: 1000) {
    nodes { policy { id } }
    warnings { code }
  }
}`;

async function start(url: string) {
  const server = await startProcess({ DATABASE_URL: url });
  onTestFinished(async () => void (await server.stop('SIGKILL')));
  async function state() {
    const { statistics, findEquivalentPolicies: found } = (await server.request(STATE)).data;
    const warned = found.warnings.some(({ code }) => code === 'REREAD_PENDING');
    return { ...statistics, warned, matches: found.nodes.map(({ policy }) => policy.id) };
  }
  return { ...server, state };
}

test('a database of the release is read again while it serves, and through a kill', async () => {
  const url = await loadDump('misread.sql');
  await migrate(url);
  // With the last policy locked, the server stops inside the transaction of its second batch.
  const holder = new pg.Client(url);
  await holder.connect();
  await holder.query(`BEGIN; SELECT FROM policy WHERE id = ${MISREAD.policies} FOR UPDATE`);
  const blocked = () =>
    runSql(
      url,
      `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`,
    );

  const first = await start(url);
  await expect.poll(blocked, PATIENCE).toHaveLength(1);
  const midway = await first.state();
  expect(midway).toMatchObject({ policies: MISREAD.policies, warned: true });
  expect(midway.pendingRereads).toBeGreaterThan(0);
  expect(midway.pendingRereads).toBeLessThan(MISREAD.policies);
  expect(first.log()).toContain(`"policyId":"${MISREAD.refused}"`);
  await first.stop('SIGKILL');
  await holder.end();

  const second = await start(url);
  await expect.poll(second.log, PATIENCE).toContain('Stored policies have been read again.');
  expect(second.log()).toContain(`"pendingRereads":${midway.pendingRereads},"changed":0`);
  const end = await second.state();
  expect(end).toMatchObject({ policies: MISREAD.policies, pendingRereads: 0, warned: false });
  expect(end.matches.length).toBeGreaterThan(midway.matches.length);
  expect(end.matches).not.toContain(MISREAD.annual);

  const verify = () =>
    spawnSync(process.execPath, [buildCommand(), 'verify', '--json'], {
      env: second.env,
      encoding: 'utf8',
    });
  expect(JSON.parse(verify().stdout)).toMatchObject({
    checked: MISREAD.policies,
    pendingRereads: 0,
    differences: [
      { policyId: MISREAD.refused, message: expect.stringContaining('cannot be read') },
    ],
  });
  await second.request(`mutation { deletePolicy(id: "${MISREAD.refused}") }`);
  expect(verify().status).toBe(0);
  expect(await second.stop()).toBe(0);
});
