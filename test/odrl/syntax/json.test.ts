import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { copyWithout, cutFromText, Omissions } from '../../../src/odrl/syntax/json-edit.js';
import { parseJson } from '../../../src/odrl/syntax/json-text.js';
import { writeJson } from '../../../src/odrl/syntax/json-value.js';

const parse = (text: string) => parseJson(text, 100);

describe('parseJson', () => {
  it('agrees with JSON.parse', () => {
    const agrees = (text: string) => {
      expect(JSON.parse(writeJson(parse(text).value))).toEqual(JSON.parse(text));
    };
    fc.assert(fc.property(fc.json({ maxDepth: 5 }), agrees), { seed: 1, numRuns: 300 });
  });

  it('keeps the digits of numbers', () => {
    const text = '[9007199254740993,1.10,1e400,-0,5]';
    expect(writeJson(parse(text).value)).toBe(text);
  });

  it('keeps __proto__ as a key like any other', () => {
    const { value } = parse('{"__proto__": {"a": 1}}');
    expect(Object.keys(value)).toEqual(['__proto__']);
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  });

  it('warns of comments and trailing commas, with their lines', () => {
    const { value, warnings } = parse('{\r\n// why\r\n"a": [1,],\r\n}');
    expect(value).toEqual({ a: [1] });
    expect(warnings.map(({ code, path }) => `${code} ${path}`)).toEqual([
      'LENIENT_JSON line 2',
      'LENIENT_JSON line 3',
    ]);
  });

  it.each([
    ['{"a": 1,\n"a": 2}', /"a" occurs twice/],
    ['{"a": 1\n"b": 2}', /comma is missing/],
    ['{"a":\n', /ends too early/],
    ['{}\n{}', /more follows/],
    ['[\n"\\u0000"]', /NUL/],
    ['{\n"\\ud800": 1}', /lone surrogate/],
  ])('refuses %j', (text, message) => {
    const error = { code: 'SYNTAX_ERROR', path: 'line 2', message: expect.stringMatching(message) };
    expect(() => parse(text)).toThrow(expect.objectContaining(error));
  });
});

describe('cutFromText', () => {
  it('gives valid JSON that lacks exactly the omitted members', () => {
    const choices = fc.infiniteStream(fc.boolean());
    const property = fc.property(
      fc.jsonValue({ maxDepth: 4 }),
      fc.nat(2),
      choices,
      (json, indent, omit) => {
        const text = JSON.stringify([json, json, json], null, indent);
        const value = JSON.parse(text);
        const omissions = new Omissions();
        const choose = (container) => {
          if (typeof container !== 'object' || container === null) return;
          const members = Array.isArray(container)
            ? container.entries()
            : Object.entries(container);
          for (const [key, member] of members) {
            if (omit.next().value) omissions.add(container, key);
            choose(member);
          }
        };
        choose(value);
        expect(JSON.parse(cutFromText(text, value, omissions))).toEqual(
          copyWithout(value, omissions),
        );
      },
    );
    fc.assert(property, { seed: 2, numRuns: 300 });
  });
});
