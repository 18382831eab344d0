import { lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { normalise, readPolicy } from '../../src/index.js';
import { workspace } from '../support/command.js';
import { CX_2025, is, market, use } from '../support/offers.js';
import * as documents from './documents.js';

const { atom, catalogue, CONTROL, hostile, permitting, upToFive, upToTen } = documents;

const purpose = (operator: string, value: unknown) =>
  use(is(`${CX_2025}UsagePurpose`, operator, value));

const { run, path } = workspace({
  'ten.json': upToTen,
  'five.json': upToFive,
  'eleven.ttl': documents.belowEleven,
  'both.json': [upToTen, upToFive],
  'use.json': permitting('urn:example:use', 'use'),
  'broken.json': '{\n  "permission": [',
  'hostile.json': hostile,
  'catalogue.json': catalogue,
  'merged.json': market({ a: [[purpose('isAnyOf', ['a', 'b'])]] }),
  'apart.json': market({ a: [[purpose('eq', 'a'), purpose('eq', 'b')]] }),
  'own.json': { '@context': 'https://example.org/context', '@type': 'Set', may: { action: 'use' } },
  'context.json': { '@context': { '@vocab': 'http://www.w3.org/ns/odrl/2/', may: 'permission' } },
});

const fingerprintOf = async (document) => normalise(await readPolicy(document)).fingerprint;
const oneLine = (pattern: string) => expect.stringMatching(new RegExp(`^error: .*${pattern}.*\n$`));

describe('diff', () => {
  it('warns where the dialect matters, until one is named', async () => {
    const diff = (flags: string) => run(`diff merged.json apart.json ${flags}`);
    expect(await diff('--expect none')).toMatchObject({
      stdout: 'No dataset has changed.\n',
      stderr: expect.stringMatching(/^warning: apart\.json.*To EDC/),
      code: 0,
    });
    expect(JSON.parse((await diff('--json')).stdout)).toMatchObject({
      changes: [],
      warnings: [{ code: 'DIALECT_MATTERS', version: 'after' }],
    });
    expect((await diff('--dialect odrl')).stderr).toBe('');
  });
});

describe('compare', () => {
  it('names the relation and an event that shows it', async () => {
    const { stdout, stderr, code } = await run('compare ten.json five.json');
    expect(stdout).toMatch(/^CONTAINS: ten\.json allows all that five\.json does/);
    expect(stdout).toMatch(/Only left permits .*print.*count is 6/);
    expect(stdout).not.toContain('Only right');
    expect({ stderr, code }).toEqual({ stderr: '', code: 0 });
  });

  it('reads any format and encoding from standard input', async () => {
    const input = Buffer.from(`\ufeff${documents.belowEleven}`, 'utf16le');
    const { stdout, code } = await run('compare ten.json - --json --expect equivalent', { input });
    expect(JSON.parse(stdout)).toMatchObject({ relation: 'EQUIVALENT', onlyLeft: null });
    expect(code).toBe(0);
  });

  it('exits with 1 on an unexpected answer, even when nobody reads it', async () => {
    const result = await run('compare ten.json five.json --expect equivalent,contained-in', {
      closeOutput: true,
    });
    expect(result).toMatchObject({ code: 1, stderr: oneLine('but the answer is contains') });
  });

  it('exports a difference of two policies of one document', async () => {
    const { stdout } = await run(
      'compare both.json both.json --left-uid urn:example:ten --right-uid urn:example:five --show left-minus-right --export turtle',
    );
    const sixToTen = permitting('urn:x', 'print', atom('count', 'gt', 5), atom('count', 'lt', 11));
    expect(await fingerprintOf(stdout)).toBe(await fingerprintOf(sixToTen));
  });

  it('follows the reading', async () => {
    expect((await run('compare use.json ten.json --actions literal')).stdout).toMatch(/^DISJOINT/);
  });
});

describe('normalise', () => {
  it('prints the fingerprint and the rules, under a context of the user', async () => {
    const { stdout } = await run(
      'normalise own.json --context https://example.org/context=context.json',
    );
    expect(stdout).toContain(await fingerprintOf(permitting('urn:x', 'use')));
    expect(stdout).toMatch(/Permits \(1 rule\)\n {2}use/);
  });

  it('splits against another policy, and counts what it does not list', async () => {
    const { stdout } = await run(
      'normalise ten.json --form split --against five.json --first 1 --json',
    );
    const { count, rules } = JSON.parse(stdout);
    expect(count).toBeGreaterThan(1);
    expect(rules).toHaveLength(1);
  });
});

describe('evaluate', () => {
  it('decides a witness of compare', async () => {
    const { onlyLeft } = JSON.parse((await run('compare ten.json five.json --json')).stdout);
    const result = await run('evaluate five.json - --expect valid', {
      input: JSON.stringify(onlyLeft),
    });
    expect(result).toMatchObject({ code: 1, stdout: expect.stringMatching(/^INVALID[^]*DENIED/) });
  });

  it('says which fact is missing', async () => {
    const { stdout } = await run('evaluate ten.json --fact action=print');
    expect(stdout).toMatch(/UNKNOWN: depends on .*count/);
  });
});

describe('dedupe', () => {
  it('reports, and writes the catalogue less its duplicates through a link', async () => {
    writeFileSync(path('target.json'), 'old');
    symlinkSync('target.json', path('cleaned.json'));
    const { stdout, code } = await run('dedupe catalogue.json --out cleaned.json --expect clean');
    expect(stdout).toMatch(/^2 datasets, 4 offers, 2 sets of terms: 1 duplicate, 1 subsumed/);
    expect(stdout).toContain('urn:example:reworded repeats urn:example:first');
    expect(code).toBe(1);

    const expected = structuredClone(catalogue);
    expected.dataset[0].hasPolicy.splice(1, 1);
    const cleaned = readFileSync(path('target.json'), 'utf8');
    expect(JSON.parse(cleaned)).toEqual(expected);
    expect(lstatSync(path('cleaned.json')).isSymbolicLink()).toBe(true);
    const again = await run('dedupe - --out - --expect clean', { input: cleaned });
    expect(again).toMatchObject({ stdout: cleaned, code: 0 });
  });

  it('never overwrites its input, under any name', async () => {
    symlinkSync('catalogue.json', path('link.json'));
    const result = await run('dedupe catalogue.json --out link.json');
    expect(result).toMatchObject({ code: 2, stderr: oneLine('is the input') });
    expect(JSON.parse(readFileSync(path('catalogue.json'), 'utf8'))).toEqual(catalogue);
  });

  it('leaves an earlier result whole when it fails', async () => {
    writeFileSync(path('earlier.json'), 'earlier');
    expect((await run('dedupe broken.json --out earlier.json')).code).toBe(3);
    expect(readFileSync(path('earlier.json'), 'utf8')).toBe('earlier');
    expect(readdirSync(path('.')).filter((name) => name.endsWith('.partial'))).toEqual([]);
  });
});

describe('the terminal', () => {
  it('gets no control character from a document', async () => {
    const words = await run('normalise hostile.json');
    expect(words.stdout).toContain('title');
    expect(words.stdout + words.stderr).not.toMatch(CONTROL);
  });

  it.each(['json-ld', 'turtle'])('gets none in %s, which keeps its meaning', async (format) => {
    const { stdout } = await run(`normalise hostile.json --export ${format}`);
    expect(stdout).not.toMatch(CONTROL);
    expect(await fingerprintOf(stdout)).toBe(await fingerprintOf(hostile));
  });

  it('is quiet about a closed pipe', async () => {
    expect(await run('normalise ten.json', { closeOutput: true })).toMatchObject({
      code: 0,
      stderr: '',
    });
  });

  it('shows examples and exit codes in the help', async () => {
    const { stdout, code } = await run('--help');
    expect(stdout).toMatch(/Examples:[^]*Exit codes:/);
    expect(code).toBe(0);
  });

  it.each([
    ['normalise broken.json', 3, 'broken\\.json.*SYNTAX_ERROR'],
    ['normalise absent\u001b.json', 3, 'absent\\\\u001b\\.json: Cannot read: no such file'],
    ['normalise both.json', 3, 'urn:example:five.*MULTIPLE_POLICIES'],
    ['normalise ten.json --limit nesting=1', 3, 'nesting.*LIMIT_EXCEEDED'],
    ['compare ten.json five.json --expect same', 2, 'Choose from equivalent'],
    ['compar a b', 2, 'Did you mean compare'],
    ['serve --port eighty', 2, 'PORT must be a whole number'],
    ['verify --data-dir absent', 5, 'no registry in'],
  ])('gets one line for %j', async (line, code, pattern) => {
    expect(await run(line)).toEqual({ code, stdout: '', stderr: oneLine(pattern) });
  });
});
