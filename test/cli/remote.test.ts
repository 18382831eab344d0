import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { workspace } from '../support/command.js';
import { runSql } from '../support/database.js';
import { startProcess } from '../support/process.js';
import { belowEleven, catalogue, CONTROL, hostile, upToFive, upToTen } from './documents.js';

const { run, path } = workspace({
  'ten.json': upToTen,
  'five.json': upToFive,
  'eleven.ttl': Buffer.from(`\ufeff${belowEleven}`, 'utf16le'),
  'hostile.json': hostile,
  'broken.json': '{',
  'catalogue.json': catalogue,
});

describe('with a registry', () => {
  let source, copy;
  const at = (server, key = 'writer-key') => ({
    env: { ODRL_REGISTRY_URL: server.url, ODRL_REGISTRY_KEY: key },
  });
  let registration, imported;

  beforeAll(async () => {
    // The limits are small, so that the command has to shrink its batches and pages.
    const env = {
      API_KEYS: 'write:writer-key,read:reader-key',
      LIMIT_BATCH_SIZE: '2',
      LIMIT_PAGE_SIZE: '2',
    };
    [source, copy] = await Promise.all([startProcess(env), startProcess(env)]);
    registration = await run(
      'register ten.json absent.json five.json eleven.ttl broken.json hostile.json --label ours',
      at(source),
    );
    imported = await run('import acme catalogue.json', at(source));
  });
  afterAll(() => Promise.all([source?.stop(), copy?.stop()]));

  it('registers the good files and names the bad', () => {
    expect(registration.stdout).toContain('4 new policies, 0 known already, 2 refused.');
    expect(registration.stderr).toMatch(/^error: .*absent\.json.*\nerror: broken\.json.*SYNTAX/);
    expect(registration.code).toBe(4);
  });

  it('imports a catalogue', () => {
    expect(imported.stdout).toBe(
      'acme has 4 offers: 4 added, 0 removed, 0 unchanged, 0 refused.\n',
    );
  });

  it('finds over several pages', async () => {
    const { stdout } = await run('find containing five.json --label ours --json', at(source));
    const found = JSON.parse(stdout).matches.map((m) => `${m.policy.uid} ${m.comparison.relation}`);
    expect(found.sort()).toEqual([
      'urn:example:eleven CONTAINS',
      'urn:example:five EQUIVALENT',
      'urn:example:ten CONTAINS',
    ]);
  });

  it('says when there are more matches, and gates on there being none', async () => {
    const result = await run('find equivalent ten.json --first 1 --expect none', at(source));
    expect(result).toMatchObject({ code: 1, stdout: expect.stringContaining('1 match, and more') });
  });

  it('restores an export to a registry that exports the same', async () => {
    expect((await run('export --out backup.ndjson', at(source))).code).toBe(0);
    const backup = readFileSync(path('backup.ndjson'), 'utf8');
    expect(backup).not.toMatch(CONTROL);
    expect((await run('restore backup.ndjson', at(copy))).stdout).toMatch(/^9 records restored/);
    expect((await run('export', at(copy))).stdout).toBe(backup);

    const input = Buffer.from(`\ufeff${backup}\n{"cut`.replaceAll('\n', '\r\n'), 'utf16le');
    const again = await run('restore -', { ...at(copy), input });
    expect(again.stdout).toBe('0 records restored, 9 there already, 1 refused.\n');
    expect(again).toMatchObject({ code: 4, stderr: expect.stringMatching(/^error: line 11: /) });
  });

  it('exits with 5 when its key is refused, and does not print the key', async () => {
    const [wrong, reader] = await Promise.all([
      run('export', at(source, 'wrong-key')),
      run('register ten.json', at(source, 'reader-key')),
    ]);
    expect(wrong).toMatchObject({ code: 5, stderr: expect.stringContaining('ODRL_REGISTRY_KEY') });
    expect(wrong.stderr).not.toContain('wrong-key');
    expect(reader).toMatchObject({ code: 5, stderr: expect.stringContaining('FORBIDDEN') });
  });

  it('verifies a damaged database, and mends it', async () => {
    const { env } = source;
    await runSql(env.DATABASE_URL, 'DELETE FROM rule_key');
    const damaged = await run('verify --json', { env });
    expect(damaged.code).toBe(1);
    expect(JSON.parse(damaged.stdout).differences).not.toEqual([]);
    expect((await run('reindex', { env })).code).toBe(0);
    expect(await run('verify', { env })).toMatchObject({
      code: 0,
      stdout: 'Checked 8 policies: 0 differences.\n',
    });
  });
});

describe('with another server', () => {
  async function against(answers: [status: number, body: string][], line: string) {
    const server = createServer((_, response) => {
      const [status, body] = answers.shift();
      response.writeHead(status, { 'retry-after': '0.01' }).end(body);
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const result = await run(`${line} --url http://127.0.0.1:${server.address().port}`);
    server.close();
    return result;
  }

  it('says that it is no registry, and writes no backup', async () => {
    const result = await against([[404, '<html>']], 'export --out never.ndjson');
    expect(result).toMatchObject({ code: 5, stderr: expect.stringContaining('HTTP 404') });
    expect(() => readFileSync(path('never.ndjson'))).toThrow('ENOENT');
  });

  it('waits and asks again when told to slow down', async () => {
    const page = { exportRecords: { nodes: ['{}'], pageInfo: { hasNextPage: false } } };
    const result = await against(
      [
        [429, ''],
        [200, JSON.stringify({ data: page })],
      ],
      'export',
    );
    expect(result).toEqual({ code: 0, stdout: '{}\n', stderr: '' });
  });
});
