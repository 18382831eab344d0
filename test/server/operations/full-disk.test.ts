import { existsSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { identify } from '../../../src/store/database/embedded/process-identity.js';
import { createFolder, startProcess } from '../../support/process.js';
import { childrenOf, PATIENTLY, postmasterOf, statusOf } from './traffic.js';

test.skipIf(!existsSync('/dev/full'))(
  'a server whose PostgreSQL died on a full disk recovers with room, and stops without',
  async () => {
    const DATA_DIR = join(createFolder(), 'data');
    const server = await startProcess({ DATA_DIR });
    onTestFinished(() => void server.stop('SIGKILL'));
    // Every write to /dev/full fails as on a full disk.
    const draft = join(DATA_DIR, 'postgres.process.new');
    const failures = () => server.log().split('did not restart').length;
    async function fillDisk() {
      const before = failures();
      symlinkSync('/dev/full', draft);
      process.kill(postmasterOf(DATA_DIR), 'SIGQUIT');
      await expect.poll(failures, PATIENTLY).toBeGreaterThan(before);
    }

    await fillDisk();
    expect(server.log()).toContain('ENOSPC');
    rmSync(draft);
    await expect.poll(() => statusOf(server, 'readyz'), PATIENTLY).toBe(200);

    await fillDisk();
    const children = childrenOf(server.pid);
    expect(await server.stop()).toBe(0);
    expect(children.filter(identify)).toEqual([]);
  },
  40_000,
);
