// What a large vocabulary costs, over HTTP. Arguments: the number of names, and of policies.
// With --all it also times a change that touches every policy.
// Two registries get the same policies. One has the vocabulary, and `isPartOf` where the other has `eq`.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { compare, readPolicy } from '../src/index.js';
import { openBeside } from './registry/database.js';
import { randomFor } from './registry/random.js';
import { findIds, KINDS, PAGE } from './registry/searches.js';
import { startServer, type Server } from './registry/server.js';
import { median, milliseconds } from './registry/timing.js';

const [NAMES = 100_000, POLICIES = 100_000] = process.argv
  .slice(2)
  .filter((each) => each !== '--all')
  .map(Number);
const BRANCHING = 10;
const BATCH = 500;
const QUERIES = 150;

const nameOf = (at: number) => `http://example.org/place/${at}`;
const parentOf = (at: number) => Math.floor((at - 1) / BRANCHING);
const edges = Array.from({ length: NAMES - 1 }, (_, at) => [
  nameOf(at + 1),
  nameOf(parentOf(at + 1)),
]);
const table = `name,broader\n${edges.join('\n')}\n`;
const turtle = edges
  .map(([a, b]) => `<${a}> <http://www.w3.org/2004/02/skos/core#broader> <${b}> .`)
  .join('\n');

const policyFor = (operator: string, place: number, count?: number) => ({
  '@context': 'http://www.w3.org/ns/odrl.jsonld',
  '@type': 'Set',
  permission: {
    action: 'use',
    constraint: [
      { leftOperand: 'spatial', operator, rightOperand: nameOf(place) },
      ...(count === undefined
        ? []
        : [{ leftOperand: 'count', operator: 'lteq', rightOperand: count }]),
    ],
  },
});

/** Every depth is as likely as any other, so that broad names are common, as they are in offers. */
function drawn(seed: number, index: number) {
  const random = randomFor(seed, index);
  return { place: Math.floor(NAMES ** random.fraction()) - 1, count: random.below(1_000_000) };
}

const rows: string[] = [];
function row(what: string, measured: string, target = '', isMet = true): void {
  rows.push(`| ${what} | ${target} | ${isMet ? measured : `**${measured}**`} |`);
  if (!isMet) process.exitCode = 1;
  console.error(rows.at(-1));
}
const seconds = (ms: number) => `${(ms / 1000).toFixed(1)} s`;
function ratioRow(what: string, [using, plain]: readonly number[], most: number, digits = 2): void {
  const text = `${(using! / plain!).toFixed(2)}× (${using!.toFixed(digits)} against ${plain!.toFixed(digits)})`;
  row(what, text, `≤ ${most}×`, using! <= most * plain!);
}

/** The median time of each of two tasks, which take turns. */
async function race(turns: number, tasks: readonly ((turn: number) => Promise<unknown>)[]) {
  const times = tasks.map((): number[] => []);
  for (let turn = 0; turn < turns; turn++) {
    for (const [at, task] of tasks.entries()) times[at]!.push(await milliseconds(() => task(turn)));
  }
  return times.map(median);
}

const pending = async (server: Server) =>
  (await server.ask<{ pendingRereads: number }>('{ statistics { pendingRereads } }'))
    .pendingRereads;

/** Gives how many policies were to be read again, and the times to store it and to have it in force. */
async function put(server: Server, name: string, document: string) {
  const mutation =
    'mutation ($name: String!, $document: Document!) { putVocabulary(name: $name, input: {document: $document}) { name } }';
  const stored = await milliseconds(() => server.ask(mutation, { name, document }));
  const touched = await pending(server);
  const waited = await milliseconds(async () => {
    while ((await pending(server)) > 0) await sleep(200);
  });
  return { touched, stored, inForce: stored + waited };
}

async function register(server: Server, documents: readonly object[]): Promise<string[]> {
  const { registered } = await server.ask<{ registered: { policy: { id: string } }[] }>(
    'mutation ($inputs: [RegisterPolicyInput!]!) { registerPolicies(inputs: $inputs) { registered { policy { id } } } }',
    { inputs: documents.map((document) => ({ document })) },
  );
  assert.equal(registered.length, documents.length);
  return registered.map(({ policy }) => policy.id);
}

async function fill(server: Server, folder: string, operator: string): Promise<void> {
  for (let from = 0; from < POLICIES; from += BATCH) {
    const batch = Array.from({ length: Math.min(BATCH, POLICIES - from) }, (_, at) =>
      drawn(1, from + at),
    );
    await register(
      server,
      batch.map(({ place, count }) => policyFor(operator, place, count)),
    );
  }
  const database = await openBeside(folder);
  await database.primary.pool.query('VACUUM ANALYZE').finally(database.close);
}

async function compareRoot(): Promise<void> {
  const options = { vocabularies: [{ document: table }] };
  const comparing = (operator: string) => async () => {
    for (let at = 0; at < 200; at++) {
      const left = await readPolicy(policyFor(operator, 0), options);
      const { relation } = compare(
        left,
        await readPolicy(policyFor('eq', NAMES - 1 - at), options),
      );
      assert.equal(relation, operator === 'eq' ? 'DISJOINT' : 'CONTAINS');
    }
  };
  const times = await race(15, [comparing('isPartOf'), comparing('eq')]);
  ratioRow(
    '`isPartOf` the root against `eq`: reading and comparing, ms',
    times.map((ms) => ms / 200),
    3,
  );
}

async function storeRoot(server: Server, folder: string): Promise<void> {
  const ids: string[][] = [[], []];
  const storing = (operator: string, side: number) => async (turn: number) => {
    const documents = Array.from({ length: 100 }, (_, at) =>
      policyFor(operator, 0, -1 - turn * 100 - at),
    );
    ids[side]!.push(...(await register(server, documents)));
  };
  const times = await race(9, [storing('isPartOf', 0), storing('eq', 1)]);
  ratioRow(
    'The same: storing, ms',
    times.map((ms) => ms / 100),
    3,
  );

  const database = await openBeside(folder);
  const BYTES = `SELECT avg(pg_column_size(policy.*) + pg_column_size(meaning.*)
      + (SELECT sum(pg_column_size(r.*)) FROM simple_rule r WHERE r.meaning_id = meaning.id)
      + (SELECT sum(pg_column_size(k.*)) FROM rule_key k WHERE k.meaning_id = meaning.id))::float8 AS bytes
    FROM policy JOIN meaning ON meaning.id = meaning_id WHERE policy.id = ANY ($1)`;
  const bytes = [];
  for (const side of ids)
    bytes.push((await database.primary.pool.query(BYTES, [side])).rows[0].bytes);
  ratioRow('The same: bytes of rows', bytes, 3, 0);
  await Promise.all(ids.flat().map((id) => database.policies.remove(Number(id))));
  await database.close();
}

async function search(using: Server, plain: Server): Promise<void> {
  for (const kind of ['Equivalent', ...KINDS] as const) {
    const found = [0, 0];
    const searching = (server: Server, side: number) => async (turn: number) => {
      const { place, count } = kind === 'Equivalent' ? drawn(1, turn) : drawn(2, turn);
      const document = policyFor(side === 0 ? 'isPartOf' : 'eq', place, count);
      found[side]! += (await findIds(server, { kind, document }, PAGE)).ids.length;
    };
    const tasks = [searching(using, 0), searching(plain, 1)];
    await race(QUERIES, tasks);
    const times = await race(QUERIES, tasks);
    const [ours, theirs] = found.map((total) => (total / QUERIES / 2).toFixed(0));
    ratioRow(`${kind} p50, ms, with ${ours} against ${theirs} matches`, times, 2, 1);
  }
}

const folders = [0, 1].map(() => mkdtempSync(join(tmpdir(), 'vocabularies-'))) as [string, string];
const [using, plain] = [await startServer(folders[0]), await startServer(folders[1])];
try {
  for (const [format, document] of [
    ['N-Triples', turtle],
    ['CSV', table],
  ] as const) {
    await using.ask('mutation { deleteVocabulary(name: "places") }');
    const { inForce } = await put(using, 'places', document);
    row(`Loading ${NAMES} names from ${format}`, seconds(inForce), 'seconds', inForce < 10_000);
  }
  await compareRoot();
  await storeRoot(using, folders[0]);
  await Promise.all([fill(using, folders[0], 'isPartOf'), fill(plain, folders[1], 'eq')]);
  await search(using, plain);

  const USERS = 10;
  await register(
    using,
    Array.from({ length: USERS }, (_, count) => policyFor('isPartOf', NAMES, count)),
  );
  const added = await put(using, 'places', `${table}${nameOf(NAMES)},${nameOf(parentOf(NAMES))}\n`);
  const reread = `${added.touched} of ${POLICIES + USERS}, in force after ${seconds(added.inForce)}`;
  row(
    `Adding a name that ${USERS} policies use: read again`,
    reread,
    String(USERS),
    added.touched === USERS,
  );

  if (process.argv.includes('--all')) {
    const all = await put(plain, 'places', table);
    row(
      `A first vocabulary that touches all ${POLICIES}`,
      `in force after ${seconds(all.inForce)}`,
    );
  }
} finally {
  await Promise.all([using.stop(), plain.stop()]);
  for (const folder of folders) rmSync(folder, { recursive: true });
}
console.log(['| | Target | Measured |', '|---|---|---|', ...rows].join('\n'));
