// Time and memory of reading one policy, from text to the model, at 1,000 and 10,000 rules in each
// family of formats. Needs no database. Each figure comes from a process of its own.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { DEFAULT_READING as reading } from '../src/model/reading.js';
import { ODRL } from '../src/model/vocabulary.js';
import { readPolicy } from '../src/odrl/read/index.js';

const EX = 'http://example.org/';
const SIZES = [1_000, 10_000];
const RUNS = 5;

/** Each rule has an action, a target of its own and two constraints. */
const rules = (count: number) =>
  Array.from({ length: count }, (_, n) => ({
    action: 'use',
    target: `${EX}asset-${n}`,
    constraint: [
      { leftOperand: 'count', operator: 'lteq', rightOperand: String(n) },
      { leftOperand: 'purpose', operator: 'eq', rightOperand: `purpose-${n % 50}` },
    ],
  }));

const WRITERS: Record<string, (count: number) => string> = {
  'JSON-LD': (count) =>
    JSON.stringify({
      '@context': 'http://www.w3.org/ns/odrl.jsonld',
      '@type': 'Set',
      permission: rules(count),
    }),
  Turtle: (count) => {
    const lines = rules(count).map(({ action, target, constraint }) => {
      const atoms = constraint.map(
        (c) =>
          `[ :leftOperand :${c.leftOperand} ; :operator :${c.operator} ; :rightOperand "${c.rightOperand}" ]`,
      );
      return `[ :action :${action} ; :target <${target}> ; :constraint ${atoms.join(', ')} ]`;
    });
    return `@prefix : <${ODRL}> .\n<${EX}policy> a :Set ; :permission\n${lines.join(',\n')} .`;
  },
  'RDF/XML': (count) => {
    const link = (key: string, iri: string) => `<${key} rdf:resource="${iri}"/>`;
    const node = (key: string, body: string) => `<${key} rdf:parseType="Resource">${body}</${key}>`;
    const lines = rules(count).map(({ action, target, constraint }) => {
      const atoms = constraint.map((c) =>
        node(
          'constraint',
          `${link('leftOperand', ODRL + c.leftOperand)}${link('operator', ODRL + c.operator)}<rightOperand>${c.rightOperand}</rightOperand>`,
        ),
      );
      return node(
        'permission',
        link('action', ODRL + action) + link('target', target) + atoms.join(''),
      );
    });
    const namespaces = `xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="${ODRL}"`;
    return `<rdf:RDF ${namespaces}><Set>${lines.join('\n')}</Set></rdf:RDF>`;
  },
};

async function measure(format: string, count: number) {
  const write = WRITERS[format]!;
  await readPolicy(write(10), { reading });
  const text = write(count);
  const before = process.resourceUsage().maxRSS;
  const times: number[] = [];
  let peak = 0;
  for (let run = 0; run < RUNS; run++) {
    const start = process.cpuUsage();
    const { policy } = await readPolicy(text, { reading });
    const { user, system } = process.cpuUsage(start);
    times.push((user + system) / 1000);
    peak ||= process.resourceUsage().maxRSS;
    assert.equal(policy.permissions.flatMap(({ constraints }) => constraints).length, 2 * count);
  }
  const median = times.sort((a, b) => a - b)[RUNS >> 1]!;
  const cells = [
    format,
    count.toLocaleString('en'),
    `${(text.length / 1e6).toFixed(1)} MB`,
    `${median.toFixed(0)} ms`,
    `${((peak - before) / 1024).toFixed(0)} MB`,
  ];
  console.log(`| ${cells.join(' | ')} |`);
}

if (process.env.READING_CASE) {
  const [format, count] = JSON.parse(process.env.READING_CASE) as [string, number];
  await measure(format, count);
} else {
  console.log(`Reading: ${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}\n`);
  console.log(
    `| Format | Rules | Text | CPU time, median of ${RUNS} | Added peak memory |\n|---|--:|--:|--:|--:|`,
  );
  for (const format of Object.keys(WRITERS)) {
    for (const count of SIZES) {
      const env = { ...process.env, READING_CASE: JSON.stringify([format, count]) };
      execFileSync(process.execPath, [...process.execArgv, process.argv[1]!], {
        env,
        stdio: 'inherit',
      });
    }
  }
}
