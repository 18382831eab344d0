import { expect, test } from 'vitest';
import { createRateLimit } from '../../../src/server/http/rate-limit.js';

test('allows a minute’s requests at once, refills evenly, and saves up no more than that', () => {
  let now = 0;
  const take = createRateLimit(3, () => now);
  expect([take(), take(), take(), take()]).toEqual([0, 0, 0, 20]);
  now += 20_000;
  expect([take(), take()]).toEqual([0, 20]);
  now += 3_600_000;
  expect([take(), take(), take(), take()]).toEqual([0, 0, 0, 20]);
});
