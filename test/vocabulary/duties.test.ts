import { describe, expect, it } from 'vitest';
import { normalise } from '../../src/index.js';
import { decisions, ex, read, where } from './support.js';

const pay = (name: string, more = {}) => ({ uid: ex(name), action: 'compensate', ...more });
const READ = { action: 'read' };
const paid = { permission: [{ ...READ, duty: [pay('d')] }] };
const remedied = { permission: [READ], prohibition: [{ ...READ, remedy: [pay('d')] }] };

describe('a fact about the IRI of a duty', () => {
  const saying = [{ ...READ, [ex('d')]: 'true' }, { ...READ, [ex('d')]: 'false' }, READ];

  it.each([paid, remedied])('decides it, for that event (%#)', async (rules) => {
    expect((await decisions(rules, saying)).each).toEqual(['PERMITTED', 'DENIED', 'UNKNOWN']);
  });

  it('outweighs an event that matches the duty', async () => {
    expect((await decisions(paid, [saying[1]!, { action: 'compensate' }])).each[0]).toBe('DENIED');
  });

  it('tells apart two duties that mean the same', async () => {
    const rules = { permission: [...paid.permission, { action: 'print', duty: [pay('e')] }] };
    const facts = { [ex('d')]: 'true', [ex('e')]: 'false' };
    const { each } = await decisions(rules, [
      { ...READ, ...facts },
      { action: 'print', ...facts },
    ]);
    expect(each).toEqual(['PERMITTED', 'DENIED']);
  });

  it('decides an obligation', async () => {
    const rules = { permission: [READ], obligation: [pay('d')] };
    expect(await decisions(rules, [saying[0]!])).toMatchObject({
      verdict: 'VALID',
      unmetObligations: [],
    });
    expect(await decisions(rules, [saying[1]!])).toMatchObject({
      verdict: 'INVALID',
      unmetObligations: ['compensate'],
    });
  });

  it('does not revive a void policy', async () => {
    const rules = {
      conflict: 'invalid',
      permission: [...paid.permission, { action: 'print' }],
      prohibition: [READ],
    };
    expect((await decisions(rules, [{ action: 'print', [ex('d')]: 'false' }])).each).toEqual([
      'DENIED',
    ]);
  });

  it('must be true or false', async () => {
    await expect(decisions(paid, [{ ...READ, [ex('d')]: 'paid' }])).rejects.toMatchObject({
      code: 'BAD_USER_INPUT',
    });
  });

  it('needs an IRI that is no part of the fingerprints', async () => {
    const { fingerprint, termsFingerprint } = normalise(await read(paid));
    const renamed = { permission: [{ ...READ, duty: [pay('e')] }] };
    expect(normalise(await read(renamed))).toMatchObject({ fingerprint, termsFingerprint });
  });
});

describe('unstatedDuties: FULFILLED', () => {
  const options = { unstatedDuties: 'FULFILLED' } as const;

  it('takes a duty as met unless a fact says otherwise', async () => {
    const [generated] = (await decisions(paid, [READ])).events[0]!.missing;
    const events = [READ, { ...READ, [ex('d')]: 'false' }, { ...READ, [generated!]: 'false' }];
    expect((await decisions(paid, events, options)).each).toEqual([
      'PERMITTED',
      'DENIED',
      'DENIED',
    ]);
  });

  it('never takes a remedy as met, even one that is also a duty', async () => {
    const both = { ...remedied, permission: [READ, { action: 'print', duty: [pay('e')] }] };
    expect((await decisions(both, [READ, { action: 'print' }], options)).each).toEqual([
      'UNKNOWN',
      'PERMITTED',
    ]);
  });
});

describe('a duty comes first', () => {
  const decide = async (rules: object, dateTime: string) => {
    const events = [
      { ...READ, dateTime: '2026-03-02T12:00:00Z' },
      { action: 'compensate', dateTime },
    ];
    return (await decisions(rules, events)).each[0];
  };

  it.each([
    ['2026-03-01T00:00:00Z', 'PERMITTED'],
    ['2026-03-02T12:00:00Z', 'PERMITTED'],
    ['2026-03-02', 'PERMITTED'],
    ['2026-03-02T12:00:01Z', 'UNKNOWN'],
    ['2026-03-03', 'UNKNOWN'],
  ])('paid at %s: %s', async (dateTime, expected) => {
    expect(await decide(paid, dateTime)).toBe(expected);
  });

  it('unless it has a time of its own, or is a remedy', async () => {
    const constraint = [where('lt', '2026-04-01', 'dateTime')];
    expect(
      await decide({ permission: [{ ...READ, duty: [pay('d', { constraint })] }] }, '2026-03-03'),
    ).toBe('PERMITTED');
    expect(await decide(remedied, '2026-03-03')).toBe('PERMITTED');
  });
});
