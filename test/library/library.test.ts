import { describe, expect, it } from 'vitest';
import * as library from '../../src/index.js';
import { atom, belowEleven, catalogue, permitting, upToFive, upToTen } from '../cli/documents.js';

const { compare, decompose, deduplicate, evaluate, normalise, readPolicies, readPolicy, split } =
  library;

const fingerprintOf = async (document) => normalise(await readPolicy(document)).fingerprint;
const refusal = (code: string, words: string) =>
  expect.objectContaining({ name: 'OdrlError', code, message: expect.stringContaining(words) });

it('exports these names and no others', () => {
  expect(Object.keys(library).sort().join(' ')).toBe(
    'OdrlError VersionError catalogueChoices changesAsCsv checkCatalogue checkPolicy checksAsCsv compare decompose deduplicate deduplicationAsCsv diffCatalogues evaluate loadVocabularies normalise readPolicies readPolicy split writeRequest',
  );
});

describe('reading', () => {
  it('takes JSON, text and bytes alike', async () => {
    const sources = [upToTen, JSON.stringify(upToTen), belowEleven, Buffer.from(belowEleven)];
    expect(new Set(await Promise.all(sources.map(fingerprintOf))).size).toBe(1);
    expect(await fingerprintOf(upToFive)).not.toBe(await fingerprintOf(upToTen));
  });

  it('keeps the good policies of a document and reports the bad', async () => {
    const bad = permitting('urn:example:bad', 'use', { leftOperand: 'count' });
    const { policies, failed } = await readPolicies([upToTen, bad, upToFive]);
    expect(policies.map(({ uid }) => uid)).toEqual([upToTen.uid, upToFive.uid]);
    expect(failed).toMatchObject([{ index: 1, uid: bad.uid, problem: { code: 'INVALID_POLICY' } }]);
  });

  it.each([
    [{ reading: { defaultEffect: 'permit' } }, 'PROHIBIT, PERMIT'],
    [{ reading: { multivalued: ['group'] } }, 'multiValued'],
    [{ reading: { multiValued: 'group' } }, 'a list'],
    [{ reading: { aliases: [{ from: 'a' }] } }, '{ from, to }'],
    [{ format: 'turtle' }, 'TURTLE'],
    [{ limits: { digits: NaN } }, 'positive'],
  ])('refuses the options %j', async (options, words) => {
    await expect(readPolicy(upToTen, options)).rejects.toEqual(refusal('BAD_USER_INPUT', words));
  });

  it('refuses a document that has not been read', () => {
    expect(() => normalise(upToTen)).toThrow(refusal('BAD_USER_INPUT', 'readPolicy'));
  });

  it('holds later work to the limits', async () => {
    const policy = await readPolicy(upToTen, { limits: { engineWork: 1 } });
    expect(() => normalise(policy)).toThrow(refusal('POLICY_TOO_COMPLEX', ''));
  });
});

describe('compare', () => {
  const from = (least: number, most: number) =>
    permitting('urn:x', 'print', atom('count', 'gteq', least), atom('count', 'lteq', most));

  it('gives witnesses that evaluate confirms', async () => {
    const [left, right] = [await readPolicy(from(1, 10)), await readPolicy(from(5, 20))];
    const { relation, permittedByBoth, onlyLeft, onlyRight } = compare(left, right);
    const decisions = (policy) =>
      evaluate(policy, [permittedByBoth, onlyLeft, onlyRight]).events.map((e) => e.decision);
    expect(relation).toBe('OVERLAPS');
    expect(decisions(left)).toEqual(['PERMITTED', 'PERMITTED', 'DENIED']);
    expect(decisions(right)).toEqual(['PERMITTED', 'DENIED', 'PERMITTED']);
  });

  it('gives the intersection and the differences as policies', async () => {
    const comparison = compare(await readPolicy(from(1, 10)), await readPolicy(from(5, 20)));
    expect(comparison.intersection().fingerprint).toBe(await fingerprintOf(from(5, 10)));
    expect(comparison.leftMinusRight().fingerprint).toBe(await fingerprintOf(from(1, 4)));
    const { document } = comparison.rightMinusLeft().export({ format: 'RDF_XML' });
    expect(await fingerprintOf(document)).toBe(await fingerprintOf(from(11, 20)));
  });

  it('says which side a warning is about', async () => {
    const empty = await readPolicy({ ...upToTen, permission: [] });
    expect(compare(await readPolicy(upToTen), empty).notes).toContainEqual(
      expect.objectContaining({ code: 'EMPTY_POLICY', message: expect.stringMatching(/^Right/) }),
    );
  });
});

it('decomposes and splits without changing the meaning', async () => {
  const either = permitting('urn:x', 'print', {
    or: [atom('percentage', 'lt', 10), atom('percentage', 'gt', 90)],
  });
  const policy = await readPolicy(either);
  const against = await readPolicy(permitting('urn:x', 'print', atom('percentage', 'lt', 5)));
  const ruleSets = [decompose(policy), split(policy, [against])];
  expect(ruleSets.map(({ count }) => count)).toEqual([2, 4]);
  for (const ruleSet of ruleSets) {
    expect([...ruleSet.rules()]).toHaveLength(ruleSet.count);
    expect(await fingerprintOf(ruleSet.export().document)).toBe(await fingerprintOf(either));
  }
});

it.each([
  [[{}], 'facts'],
  [[{ facts: [{ attribute: 'count' }] }], '`value`'],
  [[{ facts: [{ attribute: 'count', value: 3 }] }], 'in quotes'],
  [[{ facts: [{ attribute: 'count', value: '3', units: 'pages' }] }], 'units'],
])('refuses the events %j', async (events, words) => {
  const policy = await readPolicy(upToTen);
  expect(() => evaluate(policy, events)).toThrow(refusal('BAD_USER_INPUT', words));
});

it('deduplicates JSON to JSON and bytes to text, and leaves its input alone', async () => {
  const input = structuredClone(catalogue);
  const result = await deduplicate(input);
  expect(result.duplicates.map(({ offer }) => offer.uid)).toEqual(['urn:example:reworded']);
  expect(input).toEqual(catalogue);
  const { cleaned } = await deduplicate(Buffer.from(JSON.stringify(catalogue)));
  expect(JSON.parse(cleaned)).toEqual(result.cleaned);
  expect(result.cleaned).not.toEqual(catalogue);
});
