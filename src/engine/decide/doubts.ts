import {
  ODRL,
  OWN,
  type Constraint,
  type Policy,
  type Reading,
  type Rule,
} from '../../model/index.js';
import { operandDimension } from '../diagram/dimension.js';
import { mapOwnAtoms } from '../hierarchy/atoms.js';
import { rangingNames } from '../hierarchy/matching.js';
import { hierarchyOf } from '../hierarchy/names.js';
import { isUnknown, usesIn } from '../hierarchy/unknown.js';
import type { ValueLookup } from './facts.js';

/** For an event, the keys of the dimensions where the rules have a range and it an unknown name. */
export function doubtsAbout(
  rules: readonly Rule[],
  reading: Reading,
): (event: ValueLookup) => string[] {
  const ranged = [...usesIn(rules, reading).values()].filter(({ isRanging }) => isRanging);
  return (event) =>
    ranged.flatMap(({ dimension }) => {
      const value = event(dimension);
      const hierarchy = dimension.type === 'operand' && hierarchyOf(dimension.operand, reading);
      return hierarchy && value?.kind === 'name' && isUnknown(value.text, hierarchy)
        ? dimension.key
        : [];
    });
}

/** As a unit, it makes a second dimension of an operand: where its value lies. No fact gives that. */
const PLACE = `${OWN}place:`;
const NEGATIVE = [`${ODRL}neq`, `${ODRL}isNoneOf`];

/** The policy with its ranges left open in the doubted dimensions. A name still equals itself. */
export function withDoubts(policy: Policy, doubted: readonly string[], reading: Reading): Policy {
  if (doubted.length === 0) return policy;
  const inRule = (rule: Rule): Rule =>
    mapOwnAtoms(rule, (atom, scope): Constraint => {
      const hierarchy = hierarchyOf(atom.operand, reading);
      const { key } = operandDimension(atom.operand, 'name', atom.unit, scope);
      const ranging = new Set(
        hierarchy && doubted.includes(key) ? rangingNames(atom, hierarchy) : [],
      );
      if (ranging.size === 0) return atom;
      const rest = atom.values.filter((value) => value.kind !== 'name' || !ranging.has(value.text));
      const values = [...ranging].map((text) => ({ kind: 'name', text }) as const);
      const open = { ...atom, values, unit: PLACE + (atom.unit ?? '') };
      if (rest.length === 0) return open;
      const type = NEGATIVE.includes(atom.operator) ? 'and' : 'or';
      return { type, operands: [open, { ...atom, values: rest }] };
    });
  return {
    ...policy,
    permissions: policy.permissions.map(inRule),
    prohibitions: policy.prohibitions.map(inRule),
  };
}
