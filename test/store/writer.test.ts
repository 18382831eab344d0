import { expect, test } from 'vitest';
import { Writer } from '../../src/store/write/writer.js';
import { useRegistry } from '../support/registry.js';

const MAX_WAITING = 3;
const context = useRegistry();

test('a full queue of writes refuses the next, and a failed write holds up none', async () => {
  const writer = new Writer(context.database.primary, MAX_WAITING);
  const failing = writer.run(async ({ state }) => {
    state.policies = 7;
    throw new Error('Failed');
  });
  const queued = Array.from({ length: MAX_WAITING }, () =>
    writer.run(async ({ state }) => state.policies),
  );
  const [failed, ...results] = await Promise.allSettled([failing, ...queued]);
  expect(failed).toMatchObject({ reason: { message: 'Failed' } });
  expect(results.pop()).toMatchObject({ reason: { code: 'UNAVAILABLE' } });
  expect(results).toEqual(Array(MAX_WAITING - 1).fill({ status: 'fulfilled', value: 0 }));
});
