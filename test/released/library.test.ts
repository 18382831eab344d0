import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, it } from 'vitest';
import * as library from '../../src/index.js';

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));
const RELEASED = path('../fixtures/released/library.d.ts');
const PROGRAM = path('./program.ts');

/** Types that programs build and pass in. They may come to allow more, and never less. */
const INPUTS = `DeduplicateOptions DocumentOptions DocumentSource ErrorCode Event ExportOptions Fact
  Format Limits Reading`.split(/\s+/);

const released = readFileSync(RELEASED, 'utf8');
const named = (pattern: RegExp) => [...released.matchAll(pattern)].map(([, name]) => name);
const values = named(/^export declare \w+ (\w+)/gm);
const types = named(/^export (?:interface|type(?: \{ \w+ as)?) (\w+)/gm);

const program = [
  `import * as now from 'odrl-registry';`,
  `import * as then from '../fixtures/released/library.js';`,
  // Assignability overlooks an optional member that has gone, so the keys are compared too.
  `type Keys<T> = T extends string ? never : keyof T;`,
  ...values.map((name) => `now.${name} satisfies typeof then.${name};`),
  ...types.flatMap((name) => {
    const [from, to] = INPUTS.includes(name) ? ['then', 'now'] : ['now', 'then'];
    return [
      `(value: ${from}.${name}): ${to}.${name} => value;`,
      `(key: Keys<then.${name}>): Keys<now.${name}> => key;`,
    ];
  }),
].join('\n');

const parsed = new Map();

/** The lines of the program that do not compile against the built declarations, after `edit`. */
function breaks(edit = (declarations: string) => declarations): string[] {
  const options = { strict: true, module: ts.ModuleKind.NodeNext, types: [], noEmit: true };
  const host = ts.createCompilerHost(options);
  host.getSourceFile = (file, version) => {
    const written = file === PROGRAM ? program : readFileSync(file, 'utf8');
    const text = file.startsWith(path('../../dist')) ? edit(written) : written;
    if (!parsed.has(file + text)) parsed.set(file + text, ts.createSourceFile(file, text, version));
    return parsed.get(file + text);
  };
  const compiled = ts.createProgram([PROGRAM], options, host);
  const source = compiled.getSourceFile(PROGRAM);
  return compiled
    .getSemanticDiagnostics(source)
    .map(({ start }) => program.split('\n')[source.getLineAndCharacterOfPosition(start).line]);
}

it('exports every released function', () => {
  expect(values).toHaveLength(9);
  for (const name of values) expect(library[name], name).toBeTypeOf('function');
});

it('breaks no program that was written against the released declarations', () => {
  expect(breaks()).toEqual([]);
});

it.each([
  ['a removed result', 'readonly sameTerms: boolean;', '', 'Comparison'],
  ['a removed optional result', 'readonly provider?: string;', '', 'Offer'],
  ['a result that may be absent', 'readonly ruleCount:', 'readonly ruleCount?:', 'NormalPolicy'],
  ['a new required reading', 'interface ReadingChoices {', '$& mood: string;', 'Reading'],
  ['a removed option', 'readonly onProgress?:', 'readonly onStep?:', 'DeduplicateOptions'],
  ['a new required argument', 'function normalise(policy: Policy', '$&, how: 1', 'normalise'],
])('would notice %s', (_, before, after, culprit) => {
  expect(breaks((text) => text.replace(before, after))).toContainEqual(
    expect.stringContaining(`now.${culprit}`),
  );
});

it('lets additions pass', () => {
  const added = (text: string) =>
    text
      .replace('interface ReadingChoices {', '$& mood?: string;')
      .replace(/interface (Comparison|Policy) \{/, '$& colour: string;')
      .replace('type ErrorCode =', "$& 'NEW' |");
  expect(breaks(added)).toEqual([]);
});
