import { describe, expect, it } from 'vitest';
import { readPolicies } from '../../../src/odrl/read/index.js';
import { ex, odrl } from '../../support/model.js';
import {
  atom,
  fingerprints,
  fingerprintsOf,
  permitting,
  read,
  refusal,
  set,
  turtle,
  withReading,
} from './support.js';

const actionsOf = async (source: object | string) =>
  (await readPolicies(source, withReading())).map((outcome) =>
    'read' in outcome ? outcome.read.policy.permissions[0]?.actions[0]?.name : outcome.error.code,
  );

describe('finding policies', () => {
  it('reads wrapped policies each on its own, though their ids repeat', async () => {
    const wrapped = (action: unknown) => ({
      policy: { '@id': 'p', permission: { '@id': 'r', action } },
    });
    expect(await actionsOf([wrapped('read'), wrapped(''), { offer: wrapped('print') }])).toEqual([
      odrl('read'),
      'INVALID_POLICY',
      odrl('print'),
    ]);
  });

  it('looks inside an envelope that is typed as an offer', async () => {
    expect(await actionsOf({ '@type': 'Offer', terms: permitting({}) })).toEqual([odrl('use')]);
  });

  it('does not take a rule that holds a prohibition for a policy', async () => {
    const text = turtle(
      'ex:p odrl:permission [ odrl:action odrl:use ; odrl:prohibition [ odrl:action odrl:sell ] ] .',
    );
    expect(await actionsOf(text)).toEqual([odrl('use')]);
  });

  it('joins a policy that a flattened document describes in pieces', async () => {
    const { '@context': context } = set({});
    const graph = [
      { '@id': 'ex:d', hasPolicy: { '@id': 'ex:p', '@type': 'Offer' } },
      { '@id': 'ex:p', '@type': 'Offer', permission: 'ex:r' },
      { '@id': 'ex:p', target: 'ex:a' },
      { '@id': 'ex:r', action: 'use' },
    ];
    expect(await fingerprints({ '@context': context, '@graph': graph })).toBe(
      await fingerprints(permitting({ target: 'ex:a' })),
    );
  });

  it('picks by uid, and lists the uids otherwise', async () => {
    const two = turtle(`ex:a odrl:permission [ odrl:action odrl:read ] .
      [] odrl:uid ex:b ; odrl:permission [ odrl:action odrl:use ] .`);
    expect(await fingerprints(two, { uid: ex('b') })).toBe(await fingerprints(permitting({})));
    expect((await refusal(two)).message).toContain(`"${ex('a')}", "${ex('b')}"`);
    expect((await refusal(two, { uid: 'c' })).code).toBe('NO_POLICY');
  });

  it('does not count the target of nextPolicy as a second policy', async () => {
    const text = turtle(`ex:next odrl:permission [ odrl:action odrl:read ] .
      ex:p odrl:permission [ odrl:action odrl:distribute ; odrl:duty [ odrl:action odrl:nextPolicy ; odrl:target ex:next ] ] .`);
    expect((await read(text)).policy.uid).toBe(ex('p'));
  });

  it('reads assigneeOf as the assignee', async () => {
    const text = turtle(
      'ex:p odrl:permission [ odrl:action odrl:use ] . ex:lab odrl:assigneeOf ex:p .',
    );
    expect(await fingerprints(text)).toBe(await fingerprints(permitting({ assignee: 'ex:lab' })));
  });

  it('keeps a refinement of an action with the rule that states it', async () => {
    const refinement = atom('count', 'lt', 5);
    const rules = (action: object) =>
      set({
        permission: [
          { action, target: 'ex:a' },
          { action: 'print', target: 'ex:b' },
        ],
      });
    expect(await fingerprints(rules({ '@id': 'odrl:print', refinement }))).toBe(
      await fingerprints(rules({ 'rdf:value': 'print', refinement })),
    );
  });

  it('tells assigners without names apart', async () => {
    const assigners = async (label: string) =>
      (await read(permitting({ assigner: { 'foaf:name': label } }))).policy.assigners;
    expect(await assigners('Port')).not.toEqual(await assigners('Railway'));
  });
});

describe('inheritance', () => {
  const review = { action: 'reviewPolicy', target: 'ex:terms' };
  const parties = { assigner: 'ex:org', assignee: 'ex:user' };
  const parent = set({ uid: 'ex:parent', assigner: 'ex:org', obligation: review });
  const child = {
    ...permitting({}),
    uid: 'ex:child',
    inheritFrom: 'ex:parent',
    assignee: 'ex:user',
  };
  const spelledOut = { ...permitting(parties), obligation: { ...review, ...parties } };

  it('shares rules and parties between a child and a parent in the document', async () => {
    const result = await read([parent, child]);
    expect(fingerprintsOf(result)).toBe(await fingerprints(spelledOut));
    expect(result.policy.permissions[0]?.assigners[0]?.name).toBe(ex('org'));
    expect(result.parents).toEqual({});
  });

  it('does the same with a parent that was stored as JSON', async () => {
    const stored = JSON.parse(JSON.stringify((await read(parent)).policy));
    const result = await read(child, {
      findParent: async (uid) => (uid === ex('parent') ? stored : undefined),
    });
    expect(result.policy).toMatchObject({ assigners: [ex('org')] });
    expect(fingerprintsOf(result)).toBe(await fingerprints(spelledOut));
    expect(result.parents).toEqual({ [ex('parent')]: stored });
  });

  it('takes the conflict strategy of the parent', async () => {
    expect((await read([{ ...parent, conflict: 'perm' }, child])).policy.conflict).toBe('perm');
  });

  it('refuses a cycle', async () => {
    const cyclic = [{ ...parent, inheritFrom: 'ex:child' }, child];
    expect(await refusal(cyclic, { uid: ex('child') })).toMatchObject({ code: 'INVALID_POLICY' });
    expect(await refusal(cyclic)).toMatchObject({ code: 'INVALID_POLICY' });
    expect(await refusal({ ...child, inheritFrom: 'ex:child' })).toMatchObject({
      code: 'INVALID_POLICY',
    });
  });
});
