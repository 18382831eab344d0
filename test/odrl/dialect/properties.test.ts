import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  compare,
  decompose,
  deduplicate,
  evaluate,
  normalise,
  readPolicy,
} from '../../../src/index.js';
import * as model from './edc-model.js';

const reading = { dialect: 'EDC' } as const;
const runs = (usual: number) => ({ seed: 14, numRuns: Number(process.env.RUNS ?? usual) });

it('decides every event as EDC does', async () => {
  const consumers = model.consumers();
  const events = consumers.map((consumer) => ({ facts: model.factsOf(consumer) }));
  const seen = new Set();
  const property = fc.asyncProperty(model.offersOf(model.edcAtom, ['use']), async (offer) => {
    const decided = evaluate(await readPolicy(offer, { reading }), events).events;
    const expected = consumers.map((one) =>
      model.edcAccepts(offer, one) ? 'PERMITTED' : 'DENIED',
    );
    expect(decided.map(({ decision }) => decision)).toEqual(expected);
    seen.add(expected.join());
  });
  await fc.assert(property, runs(150));
  expect(seen.size).toBeGreaterThan(30);
});

it('removes no offer that a consumer needs, under either reading', async () => {
  const consumers = model.consumers(['Membership', 'BusinessPartnerNumber']);
  /** What each offer gives under each reader. */
  const worths = (offers) => {
    const worth = (offer) =>
      consumers.map((consumer) => [
        model.edcAccepts(offer, consumer),
        ...['use', 'read'].map((action) => model.odrlPermits(offer, consumer, action)),
      ]);
    return new Set(offers.map((offer) => worth(offer).join()));
  };
  const removed = { unnamed: 0, ODRL: 0 };
  const offers = model.offersOf(model.plainAtom, ['use', 'use', 'read']);
  const property = fc.asyncProperty(
    fc.array(offers, { minLength: 30, maxLength: 30 }),
    async (hasPolicy) => {
      const dataset = {
        '@context': 'https://w3id.org/dspace/2025/1/context.jsonld',
        '@type': 'Dataset',
        '@id': 'urn:data',
        hasPolicy,
      };
      const { cleaned, duplicates, failed } = await deduplicate(dataset);
      expect(failed).toEqual([]);
      expect(worths(cleaned['hasPolicy'])).toEqual(worths(hasPolicy));
      removed.unnamed += duplicates.length;
      removed.ODRL += (
        await deduplicate(dataset, { reading: { dialect: 'ODRL' } })
      ).duplicates.length;
    },
  );
  await fc.assert(property, runs(20));
  expect(removed.unnamed).toBeGreaterThan(10);
  expect(removed.ODRL).toBeGreaterThan(removed.unnamed);
});

it('reads its exports back, and those of intersections and differences', async () => {
  const duty = fc.constantFrom([], [], [{ action: 'attribute' }], [{ action: 'inform' }]);
  const offers = fc
    .tuple(model.offersOf(model.edcAtom, ['use', 'read', 'urn:train']), duty, duty, duty)
    .map(([offer, ...duties]) => ({
      ...offer,
      permission: offer.permission.map((rule, at) => ({ ...rule, duty: duties[at] })),
    }));
  const keeps = fc.constantFrom('PERMISSIONS', 'PROHIBITIONS');
  const codes = new Set();
  const property = fc.asyncProperty(
    offers,
    model.offersOf(model.edcAtom, ['use']),
    keeps,
    async (a, b, keep) => {
      const [left, right] = [await readPolicy(a, { reading }), await readPolicy(b, { reading })];
      const comparison = compare(left, right);
      const exports = [normalise(left), comparison.intersection(), comparison.leftMinusRight()].map(
        (normal) => [normal.export({ keep }), normal.fingerprint],
      );
      exports.push([decompose(left).export(), normalise(left).fingerprint]);
      for (const [{ document, warnings }, fingerprint] of exports) {
        expect(normalise(await readPolicy(document, { reading })).fingerprint).toBe(fingerprint);
        for (const { code } of warnings) codes.add(code);
      }
    },
  );
  await fc.assert(property, runs(60));
  expect(codes).toContain('PERMISSIONS_KEPT_APART');
  expect(codes).not.toContain('DIALECT_MATTERS');
});

it('warns of each plain export that EDC would read otherwise', async () => {
  const seen = new Set();
  const keeps = fc.constantFrom('PERMISSIONS', 'PROHIBITIONS');
  const property = fc.asyncProperty(
    model.offersOf(model.plainAtom, ['use']),
    keeps,
    async (offer, keep) => {
      const normal = normalise(await readPolicy(offer));
      const { document, warnings } = normal.export({ keep });
      const differs =
        normalise(await readPolicy(document, { reading })).fingerprint !== normal.fingerprint;
      const warns = warnings.some(({ code }) => code === 'DIALECT_MATTERS');
      if (differs) expect(warns).toBe(true);
      seen.add(`${differs} ${warns}`);
    },
  );
  await fc.assert(property, runs(80));
  expect([...seen]).toEqual(expect.arrayContaining(['true true', 'false false']));
});
