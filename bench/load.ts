// Mixed load over HTTP against the built server and its embedded database.
// Then one heavy query or large write at a time, to see how long small ones wait meanwhile.
// Arguments: seconds (120) and clients (50). Fails on any error or wrong answer.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

const [seconds = 120, clients = 50] = process.argv.slice(2).map(Number);
const STORED = 10_000;
const MEMORY_SAMPLES = 8;

let seed = 1;
const below = (bound: number) => (seed = (seed * 48271) % 2147483647) % bound;

/** Ten policies share each target, and contain one another in the order of their counts. */
function policy(n: number, uid = `urn:policy:${n}`) {
  const constraint = [
    { leftOperand: 'count', operator: 'lteq', rightOperand: 1 + (n % 10) },
    { leftOperand: 'purpose', operator: 'isAnyOf', rightOperand: ['research', 'teaching'] },
  ];
  const permission = [{ target: `urn:asset:${Math.floor(n / 10)}`, action: 'use', constraint }];
  return { '@context': 'http://www.w3.org/ns/odrl.jsonld', '@type': 'Set', uid, permission };
}

const dataDir = mkdtempSync(join(tmpdir(), 'odrl-load-'));
const server = spawn(process.execPath, ['dist/cli/main.js', 'serve'], {
  env: { PATH: process.env.PATH, PORT: '0', DATA_DIR: dataDir, LOG_LEVEL: 'warn' },
  stdio: ['ignore', 'pipe', 'inherit'],
});
const url = /http:\S+/.exec(String(await once(server.stdout, 'data')))![0];
const agent = new Agent({ keepAlive: true });
const latencies = new Map<string, number[]>();
const errors: string[] = [];

async function send(path: string, body?: string | Buffer): Promise<string> {
  const headers = { 'content-type': 'application/json' };
  const sent = request(url + path, { agent, headers, method: body ? 'POST' : 'GET' }).end(body);
  return text((await once(sent, 'response'))[0]);
}

async function ask(query: string, variables: object) {
  const { data, errors } = JSON.parse(await send('graphql', JSON.stringify({ query, variables })));
  if (errors) throw new Error(errors[0].message);
  return data.answer;
}

async function timed<T>(name: string, work: () => Promise<T>): Promise<T> {
  const start = performance.now();
  const result = await work();
  if (!latencies.has(name)) latencies.set(name, []);
  latencies.get(name)!.push(performance.now() - start);
  return result;
}

function check(name: string, actual: unknown, expected: unknown): void {
  if (actual !== expected) throw new Error(`${name} gave ${actual}, not ${expected}`);
}

const search = (field: string, matches: (rank: number) => number) => async () => {
  const n = below(STORED);
  const query = `query($d: Document!) { answer: ${field}(policy: { document: $d }) { nodes { policy { uid } } } }`;
  const { nodes } = await timed(field, () => ask(query, { d: policy(n) }));
  check(field, nodes.length, matches(n % 10));
};

async function compare() {
  const n = 10 * below(STORED);
  const query = `query($a: Document!, $b: Document!) {
    answer: comparePolicies(left: { document: $a }, right: { document: $b }) { overlaps }
  }`;
  const answer = await timed('comparePolicies', () =>
    ask(query, { a: policy(n), b: policy(n + 1) }),
  );
  check('comparePolicies', answer.overlaps, true);
}

let fresh = STORED;
async function registerAndDelete() {
  const register = `mutation($d: Document!) { answer: registerPolicy(input: { document: $d }) { policy { id } } }`;
  const added = await timed('registerPolicy', () => ask(register, { d: policy(fresh++) }));
  const remove = 'mutation($id: ID!) { answer: deletePolicy(id: $id) }';
  check('deletePolicy', await timed('deletePolicy', () => ask(remove, added.policy)), true);
}

const actions = [
  search('findEquivalentPolicies', () => 1),
  search('findContainingPolicies', (rank) => 10 - rank),
  search('findContainedPolicies', (rank) => rank + 1),
  search('findOverlappingPolicies', () => 10),
  compare,
  registerAndDelete,
];

async function watchMemory() {
  const samples = [];
  for (let sample = 1; sample <= MEMORY_SAMPLES; sample++) {
    await sleep((1000 * seconds) / MEMORY_SAMPLES);
    const metrics = await send('metrics');
    const megabytes = (name: string) =>
      Math.round(Number(new RegExp(`^${name} (.+)$`, 'm').exec(metrics)![1]) / 2 ** 20);
    samples.push({
      second: (seconds * sample) / MEMORY_SAMPLES,
      'resident MB': megabytes('process_resident_memory_bytes'),
      'heap MB': megabytes('nodejs_heap_size_used_bytes'),
    });
  }
  return samples;
}

/** The slowest answers to /healthz, a small search and a small write while one heavy request runs. */
async function probeDuring(name: string, query: string, d: object) {
  const body = Buffer.from(JSON.stringify({ query, variables: { d } }));
  latencies.clear();
  let running = true;
  const probe = async (action: () => Promise<unknown>) => {
    while (running) {
      await action().catch((error) => errors.push(`During ${name}: ${error.message}`));
      await sleep(20);
    }
  };
  const [answer] = await Promise.all([
    timed(name, () => send('graphql', body)).finally(() => (running = false)),
    probe(() => timed('/healthz', () => send('healthz'))),
    probe(search('findOverlappingPolicies', () => 10)),
    probe(registerAndDelete),
  ]);
  const refusal = JSON.parse(answer).errors?.[0].message;
  if (refusal) errors.push(`${name}: ${refusal}`);
  const slowest = (key: string) => Math.round(Math.max(...latencies.get(key)!));
  const read = slowest('findOverlappingPolicies');
  const write = Math.max(slowest('registerPolicy'), slowest('deletePolicy'));
  return {
    name,
    MB: Math.round(body.length / 1e6),
    ms: slowest(name),
    'slowest /healthz ms': slowest('/healthz'),
    'slowest search ms': read,
    'slowest write ms': write,
    'longest wait': `${Math.round((100 * Math.max(read, write)) / slowest(name))}%`,
  };
}

/** Policy numbers that no search asks for. */
const FAR = 10_000_000;

function catalogue(offers: number, first: number) {
  const datasets = Array.from({ length: offers }, (_, n) => ({
    '@id': `urn:dataset:${n}`,
    '@type': 'dcat:Dataset',
    'dcat:keyword': 'x'.repeat(620),
    'odrl:hasPolicy': { ...policy(first + n), '@context': undefined, '@type': 'Offer' },
  }));
  return {
    '@context': [policy(0)['@context'], { dcat: 'http://www.w3.org/ns/dcat#' }],
    '@type': 'dcat:Catalog',
    'dcat:dataset': datasets,
  };
}

async function probeHeavyWork() {
  const permission = Array.from({ length: 10_000 }, (_, n) => policy(FAR + 5 * n).permission[0]);
  const manyRules = { ...policy(FAR), permission };
  const rightOperand = Array.from({ length: 100_000 }, (_, n) => `urn:partner:${n}`);
  const constraint = { leftOperand: 'recipient', operator: 'isNoneOf', rightOperand };
  const manyNames = { ...policy(FAR + 1), permission: { ...permission[0], constraint } };
  const normalise =
    'query($d: Document!) { normalisePolicy(policy: { document: $d }) { fingerprint } }';
  const deduplicate =
    'query($d: Document!) { deduplicateCatalogue(input: { document: $d }) { offerCount } }';
  const register =
    'mutation($d: Document!) { registerPolicy(input: { document: $d }) { created } }';
  const replace =
    'mutation($d: Document!) { importCatalogue(name: "c", input: { document: $d }) { added } }';
  return [
    await probeDuring('Normalising 10,000 rules', normalise, manyRules),
    await probeDuring('Deduplicating 50,000 offers', deduplicate, catalogue(50_000, 0)),
    await probeDuring('Importing 20,000 offers', replace, catalogue(20_000, 2 * FAR)),
    await probeDuring('Replacing all 20,000', replace, catalogue(20_000, 3 * FAR)),
    await probeDuring('Registering 10,000 rules', register, manyRules),
    await probeDuring('Registering 100,000 names', register, manyNames),
  ];
}

try {
  for (let start = 0; start < STORED; start += 500) {
    const inputs = Array.from({ length: 500 }, (_, n) => ({ document: policy(start + n) }));
    const query = `mutation($inputs: [RegisterPolicyInput!]!) { answer: registerPolicies(inputs: $inputs) { failed { index } } }`;
    check('registerPolicies', (await ask(query, { inputs })).failed.length, 0);
  }

  const end = performance.now() + 1000 * seconds;
  const repeat = async (action: () => Promise<unknown>) => {
    while (performance.now() < end) await action().catch((error) => errors.push(error.message));
  };
  const [memory] = await Promise.all([
    watchMemory(),
    repeat(() => timed('/healthz', () => send('healthz')).then(() => sleep(100))),
    ...Array.from({ length: clients }, () => repeat(() => actions[below(actions.length)]!())),
  ]);

  const rows = [...latencies].sort().map(([name, times]) => {
    times.sort((a, b) => a - b);
    const at = (share: number) => Math.round(times[Math.ceil(share * times.length) - 1]!);
    return { name, requests: times.length, 'median ms': at(0.5), 'p99 ms': at(0.99) };
  });
  const total = rows.reduce((sum, row) => sum + row.requests, 0);
  console.table(rows);
  console.table(memory);
  console.log(
    `${clients} clients, ${seconds} s: ${total} requests, ${Math.round(total / seconds)} a second, ${errors.length} errors`,
  );
  console.table(await probeHeavyWork());
  for (const message of new Set(errors)) console.error(message);
  process.exitCode = errors.length > 0 ? 1 : 0;
} finally {
  agent.destroy();
  server.kill();
  await once(server, 'exit');
  rmSync(dataDir, { recursive: true });
}
