import { describe, expect, it } from 'vitest';
import { Budget } from '../../../src/engine/budget.js';
import { relate } from '../../../src/engine/decide/compare.js';
import { evaluate } from '../../../src/engine/decide/evaluate.js';
import { explain } from '../../../src/engine/decide/exactness.js';
import { findOutside, findShared } from '../../../src/engine/decide/witness.js';
import { decodeMeaning, encodeMeaning } from '../../../src/engine/diagram/codec.js';
import { normalise } from '../../../src/engine/normalise.js';
import { describeMeaning } from '../../../src/engine/words/describe-meaning.js';
import { completeReading, DEFAULT_READING } from '../../../src/model/reading.js';
import { readEvent } from '../../../src/odrl/read/index.js';
import { exportMeaning } from '../../../src/odrl/write/index.js';
import { expectFingerprint } from '../../odrl/write/round-trip.js';
import {
  ALSO,
  atom,
  cc,
  collection,
  ex,
  name,
  named,
  number,
  odrl,
  policy,
  rule,
} from '../../support/model.js';

const [TRAIN, COMMERCIAL, BOB] = [ex('train'), cc('CommercialUse'), ex('bob')];
const [staff, shelf] = [collection(ex('staff')), collection(ex('shelf'))];
const to = (action, parts = {}) =>
  rule({ actions: named(action.includes(':') ? action : odrl(action)), ...parts });
const normal = (permissions, prohibitions = [], { conflict = undefined, ...reading } = {}) =>
  normalise(policy({ permissions, prohibitions, conflict }), completeReading(reading));
const meaning = (...parts: Parameters<typeof normal>) => normal(...parts).meaning;
const decide = (of, facts) =>
  evaluate(of, [readEvent({ facts }, DEFAULT_READING)], DEFAULT_READING).events[0];

describe('what a prohibition takes away by flag', () => {
  it.each([
    [
      'commercial use',
      [to('sell'), to(TRAIN)],
      [to('commercialize')],
      'ex:train or sell, but not also commercial use',
    ],
    [
      'an outside action',
      [to('sell'), to(ex('mine'))],
      [to(TRAIN)],
      'ex:mine; or sell, but not also ex:train',
    ],
    ['a deprecated action of ODRL', [to('use')], [to('lease')], 'use'],
    [
      'a collection of parties',
      [to('read', { assignees: named(BOB) })],
      [to('read', { assignees: [staff] })],
      'read · by ex:bob · but not also ex:staff',
    ],
    [
      'an asset',
      [to('read', { targets: [shelf, ...named(ex('film'))] })],
      [to('read', { targets: named(ex('book')) })],
      'read · on ex:film; or read · on ex:shelf · but not also ex:book',
    ],
    [
      'a role as left operand',
      [to('read', { assignees: [staff] })],
      [to('read', { constraints: [atom(odrl('assignee'), 'eq', name(BOB))] })],
      'read · by ex:staff',
    ],
    [
      'two rows at once',
      [to('read', { assignees: [staff] })],
      [to(COMMERCIAL, { assignees: named(BOB) })],
      'read · by ex:staff · but not also ex:bob; or read, but not also commercial use · by ex:staff',
    ],
    [
      'a refined action',
      [to('read')],
      [rule({ actions: [{ name: TRAIN, refinements: [atom(ex('age'), 'lt', number(9))] }] })],
      'read, but not also ex:train; or read · ex:age ≥ 9',
    ],
    [
      'a remedy',
      [to('read')],
      [to(TRAIN, { duties: [to('inform')] })],
      'read · with the duty (inform) fulfilled; or read, but not also ex:train',
    ],
  ])('for %s', (_, permissions, prohibitions, words) => {
    expect(describeMeaning(meaning(permissions, prohibitions))).toBe(`Permits: ${words}.`);
  });

  it('is nothing where permissions win, and no action where they are read literally', () => {
    const [permissions, bans] = [
      [to('use', { assignees: [staff] })],
      [to(TRAIN), to('use', { assignees: named(BOB) })],
    ];
    const words = (options) => describeMeaning(meaning(permissions, bans, options));
    expect(words({ conflict: 'perm' })).toBe('Permits: use · by ex:staff.');
    expect(words({ actions: 'LITERAL' })).toMatch(/ · but not also ex:bob\.$/);
  });

  it('is the same whichever rule says that a name is a collection', () => {
    const permissions = [to('read', { assignees: [staff, ...named(BOB)] })];
    expect(meaning(permissions, [to('read', { assignees: named(staff.name) })])).toEqual(
      meaning(permissions, [to('read', { assignees: [staff] })]),
    );
  });

  it('never voids a policy, even where a rule names the flag', () => {
    const spelt = to('use', { constraints: [atom(ALSO, 'isAnyOf', name(TRAIN))] });
    for (const ban of [to(TRAIN), spelt]) {
      expect(meaning([to('use')], [ban], { conflict: 'invalid' }).fingerprint).toBe(
        meaning([to('use')], [to(TRAIN)]).fingerprint,
      );
    }
  });

  it('spares a rule that matches only by flag the warning that it never matches', () => {
    const ban = to('read', {
      assignees: [staff],
      constraints: [atom(odrl('assignee'), 'eq', name(BOB))],
    });
    const codes = (options) =>
      normal([to('read')], [ban], options).warnings.map(({ code }) => code);
    expect([codes({}), codes({ conflict: 'perm' })]).toEqual([[], ['RULE_NEVER_MATCHES']]);
  });
});

describe('events', () => {
  const [any, nonCommercial] = [
    meaning([to('distribute')]),
    meaning([to('distribute')], [to(COMMERCIAL)]),
  ];
  const distributing = (...flags) => [
    { attribute: 'action', value: 'distribute' },
    ...flags.map((value) => ({ attribute: ALSO, value })),
  ];

  it('have no flags but those that their facts give', () => {
    const decisions = [[], [TRAIN], [TRAIN, COMMERCIAL], [odrl('commercialize')]].map(
      (flags) => decide(nonCommercial, distributing(...flags)).decision,
    );
    expect(decisions).toEqual(['PERMITTED', 'PERMITTED', 'DENIED', 'DENIED']);
    expect(decide(nonCommercial, []).missing).toEqual([odrl('action')]);
  });

  it('name their flags in a witness', () => {
    const { facts, text } = findOutside(any.permitted, nonCommercial.permitted);
    expect(facts).toMatchObject([
      { value: odrl('distribute') },
      { attribute: ALSO, value: COMMERCIAL },
    ]);
    expect(text).toBe('Anyone performs "distribute", when also commercial use.');
    expect(findShared(any.permitted, nonCommercial.permitted).facts).toHaveLength(1);
    expect(explain(nonCommercial, any, 'CONTAINED_IN')).toEqual({ exact: true, notes: [] });
  });
});

it.each(['PROHIBIT', 'PERMIT'])(
  'gives one offer the same terms over any dataset, under %s',
  (defaultEffect) => {
    const terms = (target, banned = BOB) =>
      normal(
        [to('read', { targets: [target], assignees: [staff] })],
        [to(TRAIN, { targets: [target], assignees: named(banned) })],
        { defaultEffect },
      ).termsFingerprint;
    expect(
      new Set([shelf, collection(ex('box')), ...named(ex('book'))].map((t) => terms(t))).size,
    ).toBe(1);
    expect(terms(shelf, ex('eve'))).not.toBe(terms(shelf));
  },
);

describe('many prohibitions', () => {
  const forStaff = [to('use', { assignees: [staff] })];
  const bans = (count, kind = (party) => named(party)[0]) =>
    Array.from({ length: count }, (_, i) => to('read', { assignees: [kind(ex(`p${i}`))] }));

  it.each([
    ['parties', forStaff, undefined],
    ['collections', [to('use')], collection],
  ])('take work in proportion, for %s', (_, permissions, kind) => {
    const work = (count) => {
      const budget = new Budget();
      normalise(policy({ permissions, prohibitions: bans(count, kind) }), DEFAULT_READING, budget);
      return budget.spent;
    };
    expect(work(3000)).toBeLessThan(4 * work(1000));
  });

  it.each([
    ['an asset', 40, (i) => ({ targets: named(ex(`t${i}`)) })],
    ['a remedy', 40, (i) => ({ duties: [to('inform', { targets: named(ex(`t${i}`)) })] })],
    ['a region', 40, (i) => ({ constraints: [atom(odrl('spatial'), 'isPartOf', name(`r${i}`))] })],
    ['a limit', 300, (i) => ({ constraints: [atom(ex('age'), 'lt', number(i))] })],
  ])('that each have %s of their own are kept, though not interpreted', async (_, count, own) => {
    const permissions = [to('use', { assignees: [staff], targets: [shelf] })];
    const tied = (shift) => bans(count).map((ban, i) => ({ ...ban, ...own((i + shift) % count) }));
    const [all, reordered, others] = [tied(0), tied(0).toReversed(), tied(1)].map((each) =>
      meaning(permissions, each),
    );
    expect(relate(all, meaning(permissions)).relation).toBe('CONTAINED_IN');
    expect(reordered.fingerprint).toBe(all.fingerprint);
    expect(relate(all, others).relation).toBe('OVERLAPS');
    expect(explain(all, others, 'OVERLAPS').exact).toBe(false);

    const facts = Object.entries({ action: 'read', assignee: staff.name, target: shelf.name }).map(
      ([attribute, value]) => ({ attribute, value }),
    );
    const given = (value) => decide(all, [...facts, { attribute: ALSO, value }]).decision;
    expect([given(BOB), given(ex('p7'))]).toEqual(['PERMITTED', 'UNKNOWN']);
    const exported = exportMeaning(all, DEFAULT_READING, {
      format: 'TURTLE',
      keep: 'PROHIBITIONS',
    });
    await expectFingerprint(exported, DEFAULT_READING, all.fingerprint);
  });

  it('have a flag each up to 900, and beyond that say when a comparison is not exact', () => {
    const compared = (count) => {
      const [more, fewer] = [count, count - 1].map((n) => meaning(forStaff, bans(n)));
      const { relation } = relate(more, fewer);
      return [relation, explain(more, fewer, relation).exact];
    };
    expect([compared(900), compared(902)]).toEqual([
      ['CONTAINED_IN', true],
      ['OVERLAPS', false],
    ]);
  });

  it('are still evaluated, stored and exported beyond that', async () => {
    const crowded = meaning(forStaff, bans(1200));
    expect(meaning(forStaff, bans(1200).toReversed()).fingerprint).toBe(crowded.fingerprint);
    const stored = decodeMeaning(encodeMeaning(crowded), crowded.fingerprint);
    const reading = (also) =>
      decide(stored, [
        { attribute: 'action', value: 'read' },
        { attribute: 'assignee', value: staff.name },
        { attribute: ALSO, value: also },
      ]).decision;
    expect([reading(BOB), reading(ex('p77'))]).toEqual(['PERMITTED', 'DENIED']);
    const witness = findOutside(meaning(forStaff).permitted, crowded.permitted);
    expect(decide(stored, witness.facts).decision).toBe('DENIED');
    const exported = exportMeaning(stored, DEFAULT_READING, {
      format: 'TURTLE',
      keep: 'PERMISSIONS',
    });
    await expectFingerprint(exported, DEFAULT_READING, crowded.fingerprint);
  });
});
