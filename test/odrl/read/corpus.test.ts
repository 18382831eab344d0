import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { normalise } from '../../../src/engine/normalise.js';
import type { Constraint, Policy, Rule } from '../../../src/model/policy.js';
import { OdrlError } from '../../../src/model/problem.js';
import { readPolicies, type ReadPolicy } from '../../../src/odrl/read/index.js';
import { describeShared, sharedPath } from '../../support/shared.js';
import { fingerprints, fingerprintsOf, read, withReading } from './support.js';

const REFUSALS: Record<string, [code: string, reason: string]> = {
  'w3c-odrl-model/example-15-part1.jsonld': [
    'INVALID_POLICY',
    'its constraints are in other files',
  ],
  'w3c-odrl-model/example-15-part2.jsonld': ['NO_POLICY', 'a constraint alone'],
  'w3c-odrl-model/example-15-part3.jsonld': ['NO_POLICY', 'a constraint alone'],
  'w3c-odrl-model/example-32.jsonld': ['UNRESOLVED_PARENT', 'its parent is example 31'],
  'w3c-odrl-model/example-33.jsonld': ['UNRESOLVED_PARENT', 'its parent is example 31'],
  'w3c-odrl-vocab/example7.rdf': ['INVALID_POLICY', 'a duration typed as xsd:dateTime'],
  'oeg-validator-samples/sample036.jsonld': ['INVALID_POLICY', 'the policy is its own remedy'],
};

/** Where the index, which is model-labelled, counts something else as a policy. */
const POLICY_COUNTS: Record<string, number> = {
  'rdflicense/COLORIURIS1.0.ttl': 1, // a permission that holds a prohibition
  'rdflicense/gfdl1.1.ttl': 1, // two of those
  'tractusx-edc/04_catalog.jsonld': 1, // a permission with an empty list of prohibitions
};

const bytesOf = (file: string) => readFileSync(sharedPath(`corpus/${file}`));
const rulesOf = (policy: Policy) => [
  ...policy.permissions,
  ...policy.prohibitions,
  ...policy.obligations,
];

async function readAll(files: string[]) {
  const results = new Map<string, ReadPolicy[] | string>();
  for (const file of files) {
    try {
      const outcomes = await readPolicies(bytesOf(file), withReading());
      results.set(
        file,
        outcomes.map((outcome) => {
          if ('error' in outcome) throw outcome.error;
          return outcome.read;
        }),
      );
    } catch (error) {
      if (!(error instanceof OdrlError)) throw error;
      results.set(file, error.code);
    }
  }
  return results;
}

/** Every comparison has one operator, so the source text tells how many there are. */
function operatorsInText(file: string): number {
  const text = bytesOf(file)
    .toString()
    .replace(/^\s*#.*$/gm, '');
  if (file.endsWith('.jsonld')) return text.match(/["/:](operator|operand)"\s*:/g)?.length ?? 0;
  return text.match(file.endsWith('.rdf') ? /<\w+:operator\b/g : /\w:operator\s/g)?.length ?? 0;
}

/** Comparisons that were read, those inside uninterpreted content too. Copies count once. */
function comparisonsRead(policy: Policy): number {
  const seen = new Set<Constraint>();
  const inConstraint = (constraint: Constraint): number => {
    if (seen.has(constraint)) return 0;
    seen.add(constraint);
    if (constraint.type !== 'atomic') return sum(constraint.operands, inConstraint);
    if (!constraint.operator.endsWith(':states')) return 1;
    return JSON.stringify(constraint.values).match(/"operator\\":/g)?.length ?? 0;
  };
  const inRule = (rule: Rule): number => {
    const named = [rule.actions, rule.targets, rule.assignees, rule.assigners].flat();
    const constraints = [...rule.constraints, ...named.flatMap(({ refinements }) => refinements)];
    return sum(constraints, inConstraint) + sum(rule.duties, inRule);
  };
  return sum(rulesOf(policy), inRule);
}

function sum<T>(items: readonly T[], count: (item: T) => number): number {
  return items.reduce((total, item) => total + count(item), 0);
}

describeShared('the corpus of public ODRL', () => {
  const index: { file: string; policies: number }[] = JSON.parse(bytesOf('index.json').toString());
  const files = index.map(({ file }) => file);
  let results: Awaited<ReturnType<typeof readAll>>;
  let readable: [string, ReadPolicy[]][];

  beforeAll(async () => {
    results = await readAll(files);
    readable = [...results].filter((entry): entry is [string, ReadPolicy[]] =>
      Array.isArray(entry[1]),
    );
  }, 60_000);

  it('is read, but for the listed refusals', () => {
    const refused = [...results].filter(([, result]) => typeof result === 'string');
    const expected = Object.entries(REFUSALS).map(([file, [code]]) => [file, code]);
    expect(Object.fromEntries(refused)).toEqual(Object.fromEntries(expected));
    expect(readable.length / files.length).toBeGreaterThan(0.95);
  });

  it('yields every policy of every file', () => {
    const wrong = index
      .filter(({ file }) => !(file in REFUSALS))
      .filter(
        ({ file, policies }) => results.get(file)?.length !== (POLICY_COUNTS[file] ?? policies),
      );
    expect(wrong).toEqual([]);
  });

  it('yields as many comparisons as the text has operators', () => {
    const counts = readable.map(([file, policies]) => ({
      file,
      written: operatorsInText(file),
      read: sum(policies, ({ policy }) => comparisonsRead(policy)),
    }));
    expect(counts.filter(({ written, read }) => written !== read)).toEqual([]);
    expect(sum(counts, ({ read }) => read)).toBeGreaterThan(300);
  });

  it('has no policy that is silently empty', () => {
    for (const [file, policies] of readable) {
      if (policies.every(({ policy }) => rulesOf(policy).length === 0)) {
        expect(bytesOf(file).toString(), file).not.toMatch(/[":/]action\b/);
      }
      for (const { policy, reading } of policies.filter(
        ({ policy }) => policy.permissions.length === 0,
      )) {
        const codes = normalise(policy, reading).warnings.map(({ code }) => code);
        expect(codes.join(), file).toMatch(/EMPTY_POLICY|PERMITS_NOTHING/);
      }
    }
  });

  it('reads the same in the opposite order', { timeout: 60_000 }, async () => {
    const again = await readAll(files.toReversed());
    for (const file of files) expect(again.get(file), file).toEqual(results.get(file));
  });

  it('gives W3C example 32, with its parent, the meaning that example 33 spells out', async () => {
    const example = (n: number) =>
      JSON.parse(bytesOf(`w3c-odrl-model/example-${n}.jsonld`).toString());
    const { policy: parent } = await read(example(31));
    const child = await read(example(32), { findParent: async () => parent });
    expect(fingerprintsOf(child)).toBe(await fingerprints({ ...example(33), inheritFrom: [] }));
  });
});
