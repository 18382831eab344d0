import { describe, expect, it } from 'vitest';
import { deduplicate } from '../../src/index.js';

// Removing an offer cannot be undone. Each pair here differs in one thing, which one guard must see.

const EX = 'https://example.org/';
const context = [
  'http://www.w3.org/ns/odrl.jsonld',
  { ex: EX, dct: 'http://purl.org/dc/terms/', edc: 'https://w3id.org/edc/v0.0.1/ns/' },
];

const listing = (hasPolicy) => ({
  '@context': context,
  '@type': 'dcat:Catalog',
  'edc:participantId': 'ex:provider',
  'dcat:dataset': { '@id': 'ex:data', '@type': 'dcat:Dataset', hasPolicy },
});

/** Whether the second offer is removed, and which fingerprints the two share. */
async function fate(first, second, options?) {
  const hasPolicy = [first, second].map((body, i) => ({ '@id': `ex:offer-${i}`, ...body }));
  const { groups, failed, duplicates, cleaned } = await deduplicate(listing(hasPolicy), options);
  expect(failed).toEqual([]);
  const removed = duplicates.length > 0;
  expect(cleaned).toEqual(listing(hasPolicy.slice(0, removed ? 1 : 2)));
  const [a, b] = groups.flatMap(({ offers }) => offers);
  return { removed, sameMeaning: a.fingerprint === b.fingerprint, sameTerms: groups.length === 1 };
}

const REMOVED = { removed: true, sameMeaning: true, sameTerms: true };
const KEPT_DESPITE_FINGERPRINTS = { ...REMOVED, removed: false };

const KEPT_BY_CLAUSES = { ...KEPT_DESPITE_FINGERPRINTS, sameTerms: false };

const keeps = (cases, kept = KEPT_DESPITE_FINGERPRINTS) =>
  it.each(cases)('keeps an offer with %s', async (_, one, other) => {
    expect(await fate(one, other)).toEqual(kept);
    expect(await fate(other, one)).toEqual(kept);
    expect(await fate(one, one)).toEqual(REMOVED);
  });
const removes = (cases) =>
  it.each(cases)('removes an offer with %s', async (_, one, other) => {
    expect(await fate(one, other)).toEqual(REMOVED);
  });

const use = { permission: [{ action: 'use' }] };
const count = (operator, rightOperand) => ({ leftOperand: 'count', operator, rightOperand });
const refined = (refinement) => ({ '@type': 'AssetCollection', source: 'ex:a', refinement });

describe('the fingerprints', () => {
  it('keep an offer of the same terms to someone else', async () => {
    expect(await fate({ ...use, assignee: 'ex:ann' }, { ...use, assignee: 'ex:bob' })).toEqual({
      removed: false,
      sameMeaning: false,
      sameTerms: true,
    });
  });

  it('keep an equivalent offer with other terms', async () => {
    expect(await fate(use, { ...use, prohibition: [{ action: 'sell' }] })).toEqual({
      removed: false,
      sameMeaning: true,
      sameTerms: false,
    });
  });

  removes([
    [
      'a reworded target',
      { ...use, target: refined(count('lt', 10)) },
      { ...use, target: refined(count('lteq', 9)) },
    ],
  ]);
});

describe('the subject of an offer that permits nothing', () => {
  const never = [count('lt', 1), count('gt', 1)];
  const places = {
    'a prohibition': (subject) => ({ prohibition: [{ action: 'use', ...subject }] }),
    'a permission that cannot match': (subject) => ({
      permission: [{ action: 'use', constraint: never, ...subject }],
    }),
    'the policy, which has no rules': (subject) => ({ '@type': 'Offer', ...subject }),
  };
  const bare = places['the policy, which has no rules'];
  const prohibit = (...actions) => ({
    prohibition: actions.map((action) => ({ action, target: 'ex:a' })),
  });

  keeps([
    ...Object.entries(places).flatMap(([place, offer]) =>
      ['target', 'assignee'].map((role) => [
        `another ${role} on ${place}`,
        offer({ [role]: 'ex:a' }),
        offer({ [role]: 'ex:b' }),
      ]),
    ),
    ['a name in the other role', bare({ target: 'ex:a' }), bare({ assignee: 'ex:a' })],
    [
      'another refinement',
      bare({ target: refined(count('lt', 10)) }),
      bare({ target: refined(count('lt', 20)) }),
    ],
  ]);
  removes([
    [
      'its targets reordered',
      bare({ target: ['ex:a', 'ex:b'] }),
      bare({ target: ['ex:b', 'ex:a'] }),
    ],
    ['one target named by two rules', prohibit(['read', 'print']), prohibit('read', 'print')],
  ]);
});

describe('the terms of each assigner', () => {
  const [ann, bob, cy] = ['ex:ann', 'ex:bob', 'ex:cy'];
  const by = (assigner, action, more = {}) => ({ assigner, action, ...more });
  const swapped = (offer, a = ann, b = bob) => [offer(a, b), offer(b, a)];
  const both = { permission: [by(ann, 'use'), by(bob, 'use')] };
  const owedToAnn = { leftOperand: 'odrl:assigner', operator: 'eq', rightOperand: { '@id': ann } };

  keeps([
    [
      'permissions swapped',
      ...swapped((a, b) => ({ permission: [by(a, 'read'), by(b, 'print')] })),
    ],
    [
      'targets swapped',
      ...swapped((a, b) => ({
        permission: [by(a, 'use', { target: 'ex:a' }), by(b, 'use', { target: 'ex:b' })],
      })),
    ],
    [
      'prohibitions swapped',
      ...swapped((a, b) => ({ ...both, prohibition: [by(a, 'read'), by(b, 'print')] })),
    ],
    [
      'prohibitions of what nobody permits swapped',
      ...swapped((a, b) => ({ ...both, prohibition: [by(a, 'ex:train'), by(b, 'ex:mine')] })),
    ],
    [
      'an obligation that is owed to an assigner, but not imposed by it',
      { ...both, obligation: [by(bob, 'inform'), by(ann, 'compensate')] },
      { ...both, obligation: [by(bob, 'inform'), { action: 'compensate', constraint: owedToAnn }] },
    ],
    [
      'joint permissions swapped',
      ...swapped((a, b) => ({ permission: [by([cy, a], 'read'), by([cy, b], 'print')] })),
    ],
  ]);
  removes([
    [
      'the rules of each assigner reworded',
      { permission: [by(ann, ['read', 'play']), by(bob, 'print')] },
      { permission: [by(bob, 'print'), by(ann, 'play'), by(ann, 'read')] },
    ],
  ]);

  describe('where telling them apart is too much work', () => {
    const limited = { limits: { engineWork: 8000 } };
    const rules = Array.from({ length: 100 }, (_, i) => by(`ex:party-${i}`, 'read'));
    const offer = (a, b) => ({ permission: [by(a, 'play'), by(b, 'print'), ...rules] });

    it('keeps an offer with permissions swapped', async () => {
      expect(await fate(...swapped(offer), limited)).toEqual(KEPT_DESPITE_FINGERPRINTS);
    });

    it('removes only what is spelt the same', async () => {
      const one = offer(ann, bob);
      const reordered = { permission: one.permission.toReversed() };
      expect(await fate(one, one, limited)).toEqual(REMOVED);
      expect(await fate(one, reordered, limited)).toEqual(KEPT_DESPITE_FINGERPRINTS);
      expect(await fate(one, reordered)).toEqual(REMOVED);
    });
  });
});

describe('what an offer says beside its rules', () => {
  const saying = ([name, one, other]) => [name, { ...use, ...one }, { ...use, ...other }];
  const differing = (
    key,
    one: unknown = 'one',
    other: unknown = 'other',
    name = `another ${key}`,
  ) => saying([name, { [key]: one }, { [key]: other }]);
  const note = (name, one, other) => differing('ex:note', one, other, name);

  keeps(
    [
      ...['dct:license', 'dct:rights', 'dct:accessRights', 'schema:license', 'ex:tier'].flatMap(
        (key) => [differing(key), saying([`${key} on one side only`, { [key]: 'one' }, {}])],
      ),
      saying(['one value under another property', { 'dct:license': 'x' }, { 'dct:rights': 'x' }]),
      note('a further value', ['a'], ['a', 'b']),
      note('another reference', { '@id': 'ex:a' }, { '@id': 'ex:b' }),
      note('other nested content', { 'ex:fee': { 'ex:sum': 1 } }, { 'ex:fee': { 'ex:sum': 2 } }),
      note('another nested title', { 'dct:title': 'CC BY' }, { 'dct:title': 'CC BY-NC' }),
      note('another nested type', { '@type': 'ex:Free' }, { '@type': 'ex:Paid' }),
      note(
        'another datatype',
        { '@value': '5', '@type': 'ex:EUR' },
        { '@value': '5', '@type': 'ex:USD' },
      ),
      note(
        'the same said of another thing',
        { '@id': 'ex:a', 'ex:p': 1 },
        { '@id': 'ex:b', 'ex:p': 1 },
      ),
    ],
    KEPT_BY_CLAUSES,
  );
  keeps([differing('profile'), differing('consumerId'), differing('conflict', 'perm', 'prohibit')]);
  removes([
    ...['id', '@type', 'edctype', 'createdAt', 'timestamp', 'providerId'].map((word) =>
      differing(`https://w3id.org/tractusx/v0.0.1/ns/${word}`, 1, 2, `another ${word}`),
    ),
    ...['dct:title', 'dct:description'].map((key) => differing(key)),
    saying(['its properties reordered', { 'ex:a': 1, 'ex:b': 2 }, { 'ex:b': 2, 'ex:a': 1 }]),
    saying(['an empty object', { 'edc:extensibleProperties': {} }, {}]),
    note('its values reordered', ['a', 'b'], ['b', 'a']),
    note('nested properties reordered', { 'ex:a': 1, 'ex:b': 2 }, { 'ex:b': 2, 'ex:a': 1 }),
    note('nested types reordered', { '@type': ['ex:A', 'ex:B'] }, { '@type': ['ex:B', 'ex:A'] }),
    note('a number written as text', 5, '5'),
  ]);
});
