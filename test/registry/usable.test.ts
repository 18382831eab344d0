import fc from 'fast-check';
import { expect, test } from 'vitest';
import { secondsOf } from '../../src/core/index.js';
import { isAtLeast } from '../../src/engine/index.js';
import { attempt, DEFAULT_READING, unwrap } from '../../src/model/index.js';
import { readPolicy } from '../../src/odrl/index.js';
import * as hierarchies from '../support/hierarchies.js';
import { priceListDocument } from '../support/large-policies.js';
import { CX, CX_2025, EX, is, market, pay, set } from '../support/offers.js';
import { allPages, useRegistry } from '../support/registry.js';

const context = useRegistry();
const SCALE = Number(process.env.USABLE_SCALE ?? 1);
const at = secondsOf(new Date('2026-06-01T00:00:00Z'));
const date = (day: string) => ({ '@value': day, '@type': 'xsd:date' });

const constraint = fc.constantFrom<object>(
  is('purpose', 'eq', 'a'),
  is('purpose', 'eq', 'b'),
  is('purpose', 'neq', 'a'),
  is('purpose', 'isAnyOf', ['a', 'b']),
  is('spatial', 'isPartOf', 'EU'),
  is('count', 'lteq', 5),
  is('count', 'lteq', 500),
  is('count', 'gt', 3),
  is('dateTime', 'lt', date('2026-01-01')),
  is('dateTime', 'lt', date('2027-01-01')),
  is('dateTime', 'gt', date('2026-09-01')),
  is('elapsedTime', 'lteq', { '@value': 'P30D', '@type': 'xsd:duration' }),
  is(`${CX}Membership`, 'eq', 'active'),
  is(`${CX_2025}Membership`, 'eq', 'active'),
  is(`${CX_2025}BusinessPartnerGroup`, 'isAnyOf', ['gold', 'silver']),
  is('https://w3id.org/edc/v0.0.1/ns/inForceDate', 'lteq', 'contractAgreement+30d'),
  { or: [is('purpose', 'eq', 'a'), is('count', 'lteq', 5)] },
);
const seldom = <Value>(value: fc.Arbitrary<Value>, weight = 3) =>
  fc.oneof({ weight, arbitrary: fc.constant(undefined) }, value);
const duty = fc.constantFrom<object>({ action: 'attribute' }, pay('eq', 10), pay('lteq', 50));

const policies = (most: number) => {
  const rule = {
    action: fc.constantFrom('use', 'use', 'use', 'read', 'sell'),
    target: seldom(fc.constantFrom(`${EX}d0`, `${EX}d1`), 5),
    assignee: seldom(fc.constant(`${EX}alice`), 8),
    constraint: fc.array(constraint, { maxLength: most }),
  };
  return fc.record({
    permission: fc.array(fc.record({ ...rule, duty: seldom(duty) }), {
      minLength: 1,
      maxLength: 2,
    }),
    prohibition: seldom(
      fc.record({ ...rule, action: fc.constantFrom('print', 'commercialize') }),
      5,
    ),
    obligation: seldom(duty, 5),
  });
};

/** Gives the usabilities that occurred. */
async function expectAsScanned(requests: object[]) {
  const { registry } = context;
  const stored = await allPages((after) => registry.listPolicies({ first: 100, after }));
  const normals = await Promise.all(stored.map(({ id }) => registry.normalForm({ id })));
  const matches = stored.map((policy, n) => ({ policy, normal: normals[n]! }));
  const seen = new Set<string>();

  for (const wish of requests) {
    const asking = {
      request: (await readPolicy(wish, { reading: DEFAULT_READING })).written,
      at,
    };
    const answer = await attempt(() => registry.findUsable(asking, { atLeast: 'ALL', first: 1 }));
    if ('problem' in answer) {
      expect(answer.problem.message).toMatch(/^The request permits nothing/);
      continue;
    }
    const checks = await registry.checkStored(matches, asking);
    const scanned = checks.map((one, n) => [stored[n]!.id, unwrap(one).usability] as const);
    for (const [, usability] of scanned) seen.add(usability);
    for (const atLeast of ['ALL', 'SOME', 'CONDITIONAL'] as const) {
      const found = await allPages((after) =>
        registry.findUsable(asking, { atLeast, first: 25, after }),
      );
      expect(
        found.map(({ policy, usability }) => [policy.id, usability]).sort(),
        `${atLeast} ${JSON.stringify(wish)}`,
      ).toEqual(scanned.filter(([, usability]) => isAtLeast(usability, atLeast)).sort());
    }
  }
  return seen;
}

test(
  'findUsable gives what checking every stored policy gives',
  { timeout: 60_000 * SCALE },
  async () => {
    const { registry } = context;
    const offers = fc.sample(policies(2), { seed: 1, numRuns: 60 * SCALE });
    const datasets = Object.fromEntries(offers.slice(0, 30).map((one, n) => [`d${n}`, [one]]));
    await registry.importCatalogue('plain', { document: market(datasets) });
    await registry.importCatalogue('edc', {
      document: market(datasets),
      reading: { dialect: 'EDC' },
    });
    const readings = [{}, { dialect: 'EDC' }, { multiValued: ['purpose'] }, { actions: 'LITERAL' }];
    await registry.registerAll([
      ...offers.slice(30).map((one, n) => ({ document: set(one), reading: readings[n % 4] })),
      { document: priceListDocument(30) },
    ]);
    const requests = fc
      .sample(policies(4), { seed: 2, numRuns: 12 * SCALE })
      .map((one) => set(one));
    const both = [is('purpose', 'eq', 'a'), is('purpose', 'eq', 'b')];
    requests.push(set({ permission: [{ action: 'sell' }, { action: 'use', constraint: both }] }));
    expect((await expectAsScanned(requests)).size).toBe(4);
  },
);

test('and so it does under a hierarchy, also of targets', { timeout: 60_000 * SCALE }, async () => {
  const { registry } = context;
  const [world] = fc.sample(hierarchies.worlds, { seed: SCALE, numRuns: 1 });
  for (const [n, input] of hierarchies.vocabulariesOf(world!).entries()) {
    await registry.putVocabulary(`v${n}`, input);
  }
  const targets = [undefined, undefined, 'a', 'b', 'c'].map((name) => name && EX + name);
  const sample = (seed: number, numRuns: number) =>
    fc
      .sample(hierarchies.policies, { seed, numRuns })
      .flatMap((rules) => [rules, { permission: rules.permission.slice(0, 1), prohibition: [] }])
      .map((rules, n) => ({
        ...hierarchies.documentOf(rules, `${EX}p${n}`),
        target: targets[n % 5],
      }));
  const offers = sample(3, 20 * SCALE);
  await registry.registerAll(offers.map((document) => ({ document })));
  const datasets = { a: offers.slice(0, 5), d: offers.slice(5, 10) };
  await registry.importCatalogue('market', { document: market(datasets) });
  expect((await expectAsScanned(sample(4, 5 * SCALE))).size).toBe(4);
});
