import { expect, it } from 'vitest';
import { spacedJson, spacedTurtle } from '../../../src/odrl/syntax/no-break.js';
import { fingerprints, turtle, when } from '../read/support.js';

const policy = when('purpose', 'eq', 'open science');

it.each([
  ['JSON', JSON.stringify(policy, null, 2)],
  [
    'Turtle',
    turtle(`ex:p a odrl:Set; odrl:permission [ odrl:action odrl:use; odrl:constraint [
      odrl:leftOperand odrl:purpose; odrl:operator odrl:eq; odrl:rightOperand "open science" ] ].`),
  ],
  [
    'YAML',
    `permission:
  - action: use
    constraint:
      - leftOperand: purpose
        operator: eq
        rightOperand: open science`,
  ],
])('reads %s whose spaces are all no-break spaces', async (_, text) => {
  expect(await fingerprints(text.replaceAll(' ', '\xa0'))).toBe(await fingerprints(policy));
});

it('leaves strings, IRIs and comments as they are', () => {
  expect(spacedJson('["a\\"\xa0",\xa0/*"*/\xa01]')).toBe('["a\\"\xa0", /*"*/ 1]');
  expect(spacedTurtle(`<a#\xa0>\xa0"""\xa0"\n"""\xa0#'\n\xa0'\xa0'`)).toBe(
    `<a#\xa0> """\xa0"\n""" #'\n '\xa0'`,
  );
});
