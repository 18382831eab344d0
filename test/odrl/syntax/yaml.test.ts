import { expect, it } from 'vitest';
import { DEFAULT_LIMITS } from '../../../src/model/limits.js';
import { writeJson } from '../../../src/odrl/syntax/json-value.js';
import { parseYaml } from '../../../src/odrl/syntax/yaml.js';
import { fingerprints, permitting, read, refusal } from '../read/support.js';

it.each([
  ['a: [1.10, 12345678901234567890, 1e3, 5]', '{"a":[1.10,12345678901234567890,1e3,5]}'],
  [
    'a: [NO, on, 007, 0x1F, 12:30, 2030-01-01, "5", !!str 5]',
    '{"a":["NO","on","007","0x1F","12:30","2030-01-01","5","5"]}',
  ],
  ['%YAML 1.1\n---\na: [NO, true, ~]', '{"a":["NO",true,null]}'],
  ['a: &x {b: 1}\nc: *x', '{"a":{"b":1},"c":{"b":1}}'],
  ['a: &x {b: 1, c: 1}\nd:\n  <<: [{c: 2}, *x]\n  b: 3', '{"a":{"b":1,"c":1},"d":{"b":3,"c":2}}'],
  ['---\na: 1\n---\n---\na: 2\n', '[{"a":1},{"a":2}]'],
  ['__proto__: 1\ra: 2', '{"__proto__":1,"a":2}'],
])('reads %j', (yaml, json) => {
  expect(writeJson(parseYaml(yaml, DEFAULT_LIMITS).json.value)).toBe(json);
});

it('reads keywords without quotes, with a warning', async () => {
  const yaml =
    '# Terms\n@context: http://www.w3.org/ns/odrl.jsonld\n@type: Set\npermission:\n- action: use';
  expect(await fingerprints(yaml)).toBe(await fingerprints(permitting({})));
  expect((await read(yaml)).warnings).toMatchObject([{ code: 'LENIENT_YAML', path: 'line 2' }]);
});

const doubling = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`);
it.each([
  ['a repeated key', 'a: 1\nb: 2\n"a": 3', 'SYNTAX_ERROR', 'line 3', /occurs twice/],
  ['bad indentation', 'a:\n  b: 1\n c: 2', 'SYNTAX_ERROR', 'line 3', /not valid YAML/],
  ['an unknown tag', 'a: 1\nb: !include other', 'SYNTAX_ERROR', 'line 2', /!include/],
  ['an alias in its anchor', 'a: &x\n  b: *x', 'SYNTAX_ERROR', 'line 2', /own anchor/],
  ['an escaped NUL', 'a: "\\0"', 'SYNTAX_ERROR', 'line 1', /NUL/],
  [
    'aliases that multiply',
    `a0: &a0 x\n${doubling.join('\n')}`,
    'LIMIT_EXCEEDED',
    'line 9',
    /expandedNodes/,
  ],
  [
    'deep lists',
    `a: ${'['.repeat(5000)}${']'.repeat(5000)}`,
    'LIMIT_EXCEEDED',
    'line 1',
    /nesting/,
  ],
  [
    'a fault in the policy',
    'permission:\n- action: use\n  constraint:\n  - leftOperand: count',
    'INVALID_POLICY',
    'line 4, permission[0].constraint[0]',
    /no operator/,
  ],
  ['broken JSON as JSON', '{\n  permission: []\n}', 'SYNTAX_ERROR', 'line 2', /not valid JSON at/],
  [
    'JSON without its brace as JSON',
    '"a": 1,\n"b": 2}',
    'SYNTAX_ERROR',
    'line 1',
    /not valid JSON at/,
  ],
  ['broken Turtle as Turtle', 'PREFIX a: <a:>\na:b a: ', 'SYNTAX_ERROR', 'line 2', /Turtle/],
])('refuses %s', async (_, text, code, path, message) => {
  expect(await refusal(text, { limits: { expandedNodes: 1000 } })).toEqual({
    code,
    path,
    message: expect.stringMatching(message),
  });
});
