import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { normalise } from '../../../src/engine/normalise.js';
import { DEFAULT_READING, completeReading } from '../../../src/model/reading.js';
import { exportMeaning } from '../../../src/odrl/write/index.js';
import { nameValue } from '../../../src/values/format.js';
import { atom, ex, name, odrl, policy, named, rule } from '../../support/model.js';
import { AWKWARD_NAMES, everywhere } from './awkward-names.js';
import { FORMATS, expectFingerprint } from './round-trip.js';

async function roundTrip(written, format, reading = DEFAULT_READING) {
  const { meaning } = normalise(written, reading);
  const exported = exportMeaning(meaning, reading, { format, keep: 'PERMISSIONS' });
  return expectFingerprint(exported, reading, meaning.fingerprint);
}

describe.each(FORMATS)('in %s', (format) => {
  it('awkward names stay those names, wherever they stand', async () => {
    for (const text of AWKWARD_NAMES) {
      const back = await roundTrip(everywhere(text), format);
      expect(back.policy.permissions).toHaveLength(1);
      expect(back.policy.permissions[0].targets[0].name).toBe(text);
    }
  });

  it('random text stays text', async () => {
    const pieces = [
      ...'"\'\\<>&{}[]^@#:/.,;_%? \n\r\tae1é😀',
      'http://',
      'urn:',
      'odrl:',
      ']]>',
      '"""',
    ];
    const texts = fc.string({ unit: fc.constantFrom(...pieces), minLength: 1 });
    await fc.assert(
      fc.asyncProperty(texts, async (text) => {
        fc.pre(text.trim() !== '');
        await roundTrip(everywhere(nameValue(text).text), format);
      }),
      { seed: 2026, numRuns: 25 },
    );
  });

  it('an alias is not applied a second time', async () => {
    const aliases = [
      { from: ex(''), to: ex('v2/') },
      { from: 'gold', to: 'silver' },
      { from: 'odrl:use', to: 'odrl:read' },
      { from: 'odrl:count', to: 'odrl:percentage' },
      { from: 'odrl:eq', to: 'odrl:neq' },
    ];
    const reading = completeReading({ aliases });
    for (const text of [ex('v2/a'), 'gold', odrl('use')]) {
      await roundTrip(everywhere(text), format, reading);
    }
    await roundTrip(policy(), format, reading);
  });
});

describe('control characters', () => {
  const saying = (text: string) =>
    policy({
      permissions: [
        rule({ actions: named(odrl('read')), constraints: [atom(ex('note'), 'eq', name(text))] }),
      ],
    });

  it('are escaped outside XML, so that no terminal acts on them', async () => {
    for (const format of FORMATS.filter((each) => each !== 'RDF_XML')) {
      const { text } = await roundTrip(saying('a\u001b[2J\u0007b'), format);
      expect(text).not.toContain('\u001b');
    }
  });

  it('are refused in XML, which has no escape for them', async () => {
    await expect(roundTrip(saying('a\u001bb'), 'RDF_XML')).rejects.toMatchObject({
      code: 'NOT_EXPRESSIBLE',
      message: expect.stringContaining('XML cannot hold the character U+001B in "a\\u001Bb"'),
    });
  });
});
