import jsonld from 'jsonld';
import { builtInContext } from '../../src/odrl/contexts/built-in.js';
import type { Server } from './server.js';
import { median, milliseconds, repeat } from './timing.js';
import { labelsOf, type Workload } from './workloads.js';

const BATCH = 500;
const CLIENTS = 3;
const REGISTER = `mutation ($inputs: [RegisterPolicyInput!]!) {
  registerPolicies(inputs: $inputs) { failed { problem { message } } } }`;

/** Registers the policies numbered from `from` up to `to`, and returns the rate per second. */
export async function fill(
  server: Server,
  workload: Workload,
  from: number,
  to: number,
  labels?: string[],
) {
  let next = from;
  async function client() {
    while (next < to) {
      const start = next;
      next = Math.min(to, start + BATCH);
      const inputs = Array.from({ length: next - start }, (_, at) => ({
        document: workload.policy(start + at),
        labels: labels ?? labelsOf(start + at),
      }));
      const { failed } = await server.ask<{ failed: unknown[] }>(REGISTER, { inputs });
      if (failed.length > 0) throw new Error(JSON.stringify(failed[0]));
      if (process.stderr.isTTY) process.stderr.write(`Registering ${next} of ${to}\r`);
    }
  }
  const time = await milliseconds(() => Promise.all(Array.from({ length: CLIENTS }, client)));
  return ((to - from) / time) * 1000;
}

/** Documents per second through `jsonld.expand` alone, warm and with its context cached. */
export async function bareExpansionRate(workload: Workload): Promise<number> {
  const documentLoader = async (url: string) => ({
    documentUrl: url,
    document: { '@context': builtInContext(url) },
    tag: 'static',
  });
  const documents = Array.from({ length: 3000 }, (_, at) =>
    JSON.parse(JSON.stringify(workload.policy(at))),
  );
  const expandAll = () =>
    repeat(documents.length, (at) => jsonld.expand(documents[at], { documentLoader }));
  await repeat(3, expandAll);
  return (documents.length / median(await repeat(9, expandAll))) * 1000;
}
