// `check` and `diff` against `dedupe`, and `findUsablePolicies` against the overlap search.
// Needs `npm run build`.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { plantedCatalogue } from '../test/support/catalogue.js';
import { COMMAND, usageIn } from './command.js';
import { openBeside } from './registry/database.js';
import { fill } from './registry/fill.js';
import { randomFor, type Random } from './registry/random.js';
import { startServer, type Server } from './registry/server.js';
import { median, milliseconds } from './registry/timing.js';
import { ODRL_CONTEXT, WORKLOADS } from './registry/workloads.js';

const { values: options } = parseArgs({
  options: {
    /** 0 leaves out the commands. */
    datasets: { type: 'string', default: '10000' },
    /** Stored policies; 0 leaves out the searches. */
    size: { type: 'string', default: '100000' },
    workload: { type: 'string', default: 'catalogue,agreements' },
  },
});
const [datasets, size] = [Number(options.datasets), Number(options.size)];
const [RUNS, QUERIES, PAGE] = [3, 40, 50];

function measureCommands(folder: string): void {
  const [before, after] = [join(folder, 'before.json'), join(folder, 'after.json')];
  const text = JSON.stringify(plantedCatalogue(datasets, 100));
  writeFileSync(before, text);
  writeFileSync(after, text.replaceAll('"purpose-7"', '"other"').replaceAll('"first:', '"new:'));
  const commands = [
    ['dedupe', before],
    ['check', before, '--want', 'UsagePurpose=purpose-7', '--want', 'count<=5'],
    ['diff', before, after],
  ];
  const runs = Array.from({ length: RUNS }, () =>
    commands.map((words) => {
      const { status, stderr } = spawnSync(process.execPath, [...COMMAND, ...words], {
        encoding: 'utf8',
      });
      assert.equal(status, 0, stderr);
      return usageIn(stderr).processor;
    }),
  );
  const times = commands.map((_, at) => median(runs.map((run) => run[at]!)));
  console.log(`| ${datasets * 3} offers | Processor time | Over dedupe |\n|--|--:|--:|`);
  times.forEach((time, at) => {
    console.log(
      `| ${commands[at]![0]} | ${time.toFixed(1)} s | ${(time / times[0]!).toFixed(2)}× |`,
    );
  });
}

const is = (leftOperand: string, rightOperand: unknown, operator = 'eq') => ({
  leftOperand,
  operator,
  rightOperand,
});
const cx = (operand: string, value: string) =>
  is(`https://w3id.org/catenax/policy/${operand}`, value);
const day = (number: number) => ({
  '@value': new Date(Date.UTC(2020, 0, 1 + number)).toISOString(),
  '@type': 'xsd:dateTime',
});

/** For each workload, permissions of which most of the overlapping policies are usable, and few. */
const REQUESTS: Record<string, Record<string, (random: Random) => object>> = {
  catalogue: {
    most: ({ below }) => ({
      constraint: [
        cx('Membership', 'active'),
        cx('FrameworkAgreement', `Framework:${below(3)}`),
        cx('UsagePurpose', `cx.purpose.${below(20)}:1`),
        cx('ContractReference', `contract-${1 + below(4)}`),
      ],
    }),
    few: ({ below }) => ({
      constraint: [cx('Membership', 'active'), cx('UsagePurpose', `cx.purpose.${below(20)}:1`)],
    }),
  },
  agreements: {
    most: ({ below }) => ({
      action: 'read',
      assignee: `urn:party:${below(20_000)}`,
      constraint: [
        is('https://example.org/partner', `BPNL${below(2000)}`),
        is('purpose', `urn:purpose:${below(20)}`),
        is('spatial', `urn:country:${below(27)}`),
        is('count', 1),
        is('dateTime', day(below(3650)), 'gteq'),
      ],
    }),
    few: ({ below }) => ({ action: 'read', constraint: [is('dateTime', day(below(3650)))] }),
  },
};

const paged = (
  call: string,
  fields: string,
) => `query ($document: Document, $first: Int, $after: String) {
  ${call} first: $first, after: $after) { nodes { policy { id } ${fields} } pageInfo { hasNextPage endCursor } } }`;
const USABLE = 'findUsablePolicies(request: {document: $document}, at: "2020-01-01T00:00:00Z",';
const SEARCHES = [
  paged('findOverlappingPolicies(policy: {document: $document},', ''),
  paged(USABLE, 'check { usability }'),
  paged(USABLE, 'check { usability unmet duties }'),
];

/** Asks again after each short page. */
async function firstPage(server: Server, query: string, document: object): Promise<number> {
  let [found, after, more] = [0, undefined as string | undefined, true];
  while (more && found < PAGE) {
    const { nodes, pageInfo } = await server.ask<{
      nodes: unknown[];
      pageInfo: { hasNextPage: boolean; endCursor: string };
    }>(query, { document, first: PAGE - found, after });
    found += nodes.length;
    ({ hasNextPage: more, endCursor: after } = pageInfo);
  }
  return found;
}

async function measureSearches(name: string, dataDir: string): Promise<void> {
  const server = await startServer(dataDir);
  try {
    await fill(server, WORKLOADS[name]!(1), 0, size);
    const database = await openBeside(dataDir);
    await database.primary.pool.query('VACUUM ANALYZE').finally(() => database.close());
    for (const [share, permission] of Object.entries(REQUESTS[name]!)) {
      const times = SEARCHES.map((): number[] => []);
      const found = SEARCHES.map(() => 0);
      for (let turn = 0; turn < QUERIES; turn++) {
        const document = {
          '@context': ODRL_CONTEXT,
          permission: [{ action: 'use', ...permission(randomFor(2, turn)) }],
        };
        for (const [at, query] of SEARCHES.entries()) {
          const search = async () => (found[at]! += await firstPage(server, query, document));
          times[at]!.push(await milliseconds(search));
        }
      }
      const medians = times.map(median);
      const cells = medians.map(
        (time) => `${time.toFixed(1)} ms (${(time / medians[0]!).toFixed(1)}×)`,
      );
      const results = found.slice(0, 2).map((sum) => (sum / QUERIES).toFixed(0));
      console.log(`| ${name}, ${share} | ${results.join('; ')} | ${cells.join(' | ')} |`);
    }
  } finally {
    await server.stop();
  }
}

const folder = mkdtempSync(join(tmpdir(), 'odrl-bench-'));
try {
  // Under root, PostgreSQL runs as another user, who has to reach its folder.
  chmodSync(folder, 0o711);
  if (datasets > 0) measureCommands(folder);
  if (size > 0) {
    console.log(
      `\n| ${size} policies | Results | Overlapping | Usable | With words |\n|--|--:|--:|--:|--:|`,
    );
    for (const name of options.workload.split(',')) await measureSearches(name, join(folder, name));
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
