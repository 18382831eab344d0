import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import jsonld from 'jsonld';
import { beforeAll, expect, it } from 'vitest';
import { normalise } from '../../../src/engine/normalise.js';
import { KNOWN_ACTIONS } from '../../../src/model/actions.js';
import { OdrlError } from '../../../src/model/problem.js';
import { DEFAULT_READING as reading, completeReading } from '../../../src/model/reading.js';
import { LEFT_OPERANDS, OPERATORS } from '../../../src/odrl/contexts/odrl-terms.js';
import { readPolicies } from '../../../src/odrl/read/index.js';
import { exportMeaning, exportRuleSet } from '../../../src/odrl/write/index.js';
import { decompose } from '../../../src/paper/index.js';
import { elaboratePolicy } from '../../support/elaborate-policies.js';
import { atom, name, named, odrl, policy, rule } from '../../support/model.js';
import { describeShared, sharedPath } from '../../support/shared.js';
import { AWKWARD_NAMES, everywhere } from './awkward-names.js';
import { FORMATS, expectFingerprint } from './round-trip.js';

const json = (path: string) => JSON.parse(readFileSync(sharedPath(path), 'utf8'));

/** What plain `jsonld` makes of an export in safe mode, which fails rather than drop anything. */
async function expectStrictReading(meaning, under = reading, context = 'odrl.jsonld') {
  const exported = exportMeaning(meaning, under, { format: 'JSON_LD', keep: 'PERMISSIONS' });
  const documentLoader = async (url: string) => {
    expect(url).toBe('http://www.w3.org/ns/odrl.jsonld');
    return { documentUrl: url, document: json(`contexts/${context}`) };
  };
  const expanded = await jsonld.expand(exported.document, { safe: true, documentLoader });
  await expectFingerprint({ ...exported, document: expanded }, under, meaning.fingerprint);
  return JSON.stringify(expanded);
}

describeShared('exports of the public corpus', () => {
  /** One policy for each set of rules, since an export depends on nothing else. */
  const policies = new Map();
  let total = 0;

  beforeAll(async () => {
    for (const { file } of json('corpus/index.json')) {
      const outcomes = await readPolicies(readFileSync(sharedPath(`corpus/${file}`)), {
        reading,
      }).catch((error) => (error instanceof OdrlError ? [] : Promise.reject(error)));
      for (const { read } of outcomes.filter((outcome) => 'read' in outcome)) {
        const { meaning, termsFingerprint } = normalise(read.policy, reading);
        policies.set(meaning.fingerprint + termsFingerprint, { policy: read.policy, meaning });
        total++;
      }
    }
    console.info(`${total} policies of the corpus, ${policies.size} of them different`);
    const listed = json('corpus/index.json').reduce((sum, entry) => sum + (entry.policies ?? 0), 0);
    // The rest are refused as invalid, which the reader's tests account for.
    expect(total).toBeGreaterThan(0.95 * listed);
  }, 60_000);

  it.each(FORMATS)(
    'read back from %s',
    async (format) => {
      for (const { meaning } of policies.values()) {
        const exported = exportMeaning(meaning, reading, { format, keep: 'PERMISSIONS' });
        await expectFingerprint(exported, reading, meaning.fingerprint);
      }
    },
    60_000,
  );

  it('read back as prohibitions, and decomposed', async () => {
    const permit = completeReading({ defaultEffect: 'PERMIT' });
    for (const { policy, meaning } of policies.values()) {
      for (const under of [reading, permit]) {
        const own = normalise(policy, under).meaning;
        const exported = exportMeaning(own, under, { format: 'JSON_LD', keep: 'PROHIBITIONS' });
        await expectFingerprint(exported, under, own.fingerprint);
      }
      const decomposed = exportRuleSet(decompose(policy, reading), reading, { format: 'JSON_LD' });
      await expectFingerprint(decomposed, reading, meaning.fingerprint);
    }
  }, 60_000);

  it('expand with jsonld in safe mode', async () => {
    for (const { meaning } of policies.values()) await expectStrictReading(meaning);
  }, 60_000);
});

describeShared('JSON-LD under the published ODRL context', () => {
  it('expands for random policies and awkward names', async () => {
    const policies = fc.sample(elaboratePolicy(['dateTime', 'group']), { seed: 2026, numRuns: 20 });
    for (const each of [...policies, ...AWKWARD_NAMES.map(everywhere)]) {
      await expectStrictReading(normalise(each, reading).meaning);
    }
  });

  it.each(['odrl.jsonld', 'odrl.before-2025-04.jsonld'])(
    'gives every term its own IRI despite the defects of %s',
    async (context) => {
      const operands = LEFT_OPERANDS.map(odrl);
      const constraints = [
        ...operands.map((operand) => atom(operand, 'neq', name('a'))),
        ...OPERATORS.map((operator) => atom(`urn:x:${operator}`, operator, name('a'), name('b'))),
        { ...atom('urn:x:price', 'neq', name('a')), unit: 'urn:x:euro' },
      ];
      const literal = completeReading({ actions: 'LITERAL' });
      const all = policy({
        permissions: [rule({ actions: named(...KNOWN_ACTIONS), constraints })],
      });
      const expanded = await expectStrictReading(normalise(all, literal).meaning, literal, context);
      const renamed = [odrl('device'), odrl('system')];
      const iris = [...KNOWN_ACTIONS, ...operands, ...OPERATORS.map(odrl), 'urn:x:euro'];
      expect(iris.filter((iri) => !expanded.includes(`{"@id":"${iri}"}`))).toEqual(renamed);
      expect(expanded).not.toContain(`"${odrl('neg')}"`);
    },
  );
});
