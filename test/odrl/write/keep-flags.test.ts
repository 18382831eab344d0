import { expect, it } from 'vitest';
import { normalise } from '../../../src/engine/normalise.js';
import { completeReading } from '../../../src/model/reading.js';
import { exportMeaning, exportRuleSet } from '../../../src/odrl/write/index.js';
import { decompose } from '../../../src/paper/index.js';
import { atom, cc, ex, name, named, number, odrl, policy, rule } from '../../support/model.js';
import { expectFingerprint, FORMATS } from './round-trip.js';

const byDefault = completeReading({ defaultEffect: 'PERMIT' });
const adult = (party) => [{ name: party, refinements: [atom(ex('age'), 'gteq', number(18))] }];
const read = (assignees) => rule({ actions: named(odrl('read')), assignees });
const actionIs = (action) => rule({ constraints: [atom(odrl('action'), 'eq', name(action))] });

it.each([
  ['an outside action without its flag', actionIs(ex('train')), ['ANY_ACTION', 'ROLE_AS_OPERAND']],
  [
    'commercial use without its flag',
    actionIs(cc('CommercialUse')),
    ['ANY_ACTION', 'ROLE_AS_OPERAND'],
  ],
  ['a refined party that is no collection', read(adult(ex('bob'))), ['ROLE_AS_OPERAND']],
  ['an outside action, by name', rule({ actions: named(ex('train')) }), ['FLAG_AS_OPERAND']],
])('prohibits %s', async (_, prohibition, codes) => {
  const { meaning } = normalise(policy({ prohibitions: [prohibition] }), byDefault);
  for (const format of FORMATS) {
    const exported = exportMeaning(meaning, byDefault, { format, keep: 'PROHIBITIONS' });
    expect(exported.warnings.map(({ code }) => code)).toEqual(codes);
    await expectFingerprint(exported, byDefault, meaning.fingerprint);
  }
});

it('gives a party no flag because a permission is written with a collection', async () => {
  const reading = completeReading();
  const written = policy({
    permissions: [read(adult(ex('eve')))],
    prohibitions: [read(named(ex('bob')))],
  });
  const exported = exportRuleSet(decompose(written, reading), reading, { format: 'TURTLE' });
  await expectFingerprint(exported, reading, normalise(written, reading).meaning.fingerprint);
});
