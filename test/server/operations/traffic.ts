import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { buildCommand } from '../../support/process.js';

export const PATIENTLY = { timeout: 60_000, interval: 20 };

/** Policy `n`, which means something that no other does. */
export function policy(n: number, uid = `urn:policy:${n}`) {
  const constraint = [{ leftOperand: 'count', operator: 'lteq', rightOperand: n }];
  const permission = [{ target: `urn:asset:${n}`, action: 'use', constraint }];
  return { '@context': 'http://www.w3.org/ns/odrl.jsonld', '@type': 'Set', uid, permission };
}

export const REGISTER = `mutation($document: Document!) {
  registerPolicy(input: { document: $document }) { created policy { id } }
}`;

export const register = (server, n: number) => server.request(REGISTER, { document: policy(n) });

/** The uids that the index gives for policy `n`. */
export async function find(server, n: number): Promise<string[]> {
  const { data, errors } = await server.request(
    `query($document: Document!) {
      findContainingPolicies(policy: { document: $document }) { nodes { policy { uid } } }
    }`,
    { document: policy(n) },
  );
  expect(errors).toBeUndefined();
  return data.findContainingPolicies.nodes.map((node) => node.policy.uid);
}

export async function expectFound(server, numbers: number[]): Promise<void> {
  for (const n of numbers) expect(await find(server, n)).toEqual([`urn:policy:${n}`]);
}

let next = 1;

/** Eight clients that register new policies until stopped, noting what comes back. */
export function startWriting(server) {
  const acknowledged: number[] = [];
  const failures: string[] = [];
  let stopped = false;
  const clients = Array.from({ length: 8 }, async () => {
    while (!stopped) {
      const n = next++;
      const failure = await register(server, n).then(
        ({ errors }) => errors?.[0].extensions.code,
        () => 'no answer',
      );
      if (failure) {
        failures.push(failure);
        await sleep(20);
      } else {
        acknowledged.push(n);
      }
    }
  });
  return {
    acknowledged,
    failures,
    async acknowledge(more: number) {
      const target = acknowledged.length + more;
      await expect.poll(() => acknowledged.length, PATIENTLY).toBeGreaterThanOrEqual(target);
    },
    async stop() {
      stopped = true;
      await Promise.all(clients);
    },
  };
}

/** Runs `odrl-registry verify`, which rebuilds every policy and checks the index against it. */
export function expectSound(server): void {
  const { status, stdout, stderr } = spawnSync(process.execPath, [buildCommand(), 'verify'], {
    env: server.env,
    encoding: 'utf8',
  });
  expect(status, stdout + stderr).toBe(0);
}

export function postmasterOf(dataDir: string): number {
  return parseInt(readFileSync(join(dataDir, 'postgres', 'postmaster.pid'), 'utf8'));
}

export function childrenOf(pid: number): number[] {
  const { stdout } = spawnSync('pgrep', ['-P', String(pid)], { encoding: 'utf8' });
  return stdout.split('\n').filter(Boolean).map(Number);
}

export function killAll(pids: number[]): void {
  for (const pid of pids) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
  }
}

export async function statusOf(server, path: string): Promise<number> {
  const response = await fetch(server.url + path);
  await response.arrayBuffer();
  return response.status;
}
