import { COMMERCIAL_USE } from '../../model/index.js';
import { flagsOf, isSet } from '../diagram/dimension.js';
import type { Condition } from '../types.js';
import { describeNames } from './describe-values.js';

/** `also commercial use or ex:train` */
export function describeFlags(flags: readonly string[]): string {
  const words = flags.map((flag) => (flag === COMMERCIAL_USE ? 'commercial use' : flag));
  return `also ${describeNames(words, 'or')}`;
}

/** Clauses for conditions on flags: `when also ex:bob`, `but not also commercial use`. */
export function describeAlso(conditions: readonly Condition[]): string[] {
  const held = conditions.filter(isSet).map(({ dimension }) => describeFlags(flagsOf(dimension)));
  const lacking = conditions.flatMap((each) => (isSet(each) ? [] : flagsOf(each.dimension)));
  return [
    ...(held.length > 0 ? [`when ${held.join(' and ')}`] : []),
    ...(lacking.length > 0 ? [`but not ${describeFlags(lacking)}`] : []),
  ];
}
