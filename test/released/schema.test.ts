import { readFileSync } from 'node:fs';
import { buildSchema, findBreakingChanges, findDangerousChanges } from 'graphql';
import { expect, it } from 'vitest';

const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');
const current = read('../../schema.graphql');
const released = buildSchema(read('../fixtures/released/schema.graphql'));

/** A changed default alters the answer to an unchanged query, so it counts as breaking. */
function breaks(schema: string): string[] {
  const next = buildSchema(schema);
  const defaults = findDangerousChanges(released, next).filter(
    ({ type }) => type === 'ARG_DEFAULT_VALUE_CHANGE',
  );
  const inputDefaults = Object.values(released.getTypeMap()).flatMap((type) =>
    Object.values(type.getFields?.() ?? {})
      .filter(
        ({ name, defaultValue }) =>
          defaultValue !== undefined &&
          defaultValue !== next.getType(type.name)?.getFields()[name]?.defaultValue,
      )
      .map(({ name }) => ({ description: `${type.name}.${name} has changed its default.` })),
  );
  return [...findBreakingChanges(released, next), ...defaults, ...inputDefaults].map(
    ({ description }) => description,
  );
}

it('breaks no client of the released schema', () => {
  expect(breaks(current)).toEqual([]);
});

it.each([
  ['a removed field', 'sameTerms: Boolean!', 'same: Boolean!'],
  ['a result that becomes nullable', 'created: Boolean!', 'created: Boolean'],
  ['a changed default', 'by: Sameness = TERMS', 'by: Sameness = BOTH'],
  ['a changed default reading', 'ActionReading = HIERARCHY', 'ActionReading = LITERAL'],
])('would notice %s', (_, before, after) => {
  expect(breaks(current.replace(before, after))).toHaveLength(1);
});
