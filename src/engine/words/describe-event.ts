import { ACTION, ASSIGNEE, shortName, TARGET } from '../../model/index.js';
import type { Value } from '../../values/index.js';
import { attributeOf, FLAG_FALSE, FLAG_TRUE, isAlso, isFlag } from '../diagram/dimension.js';
import type { Condition, Dimension } from '../types.js';
import { describeAlso } from './describe-also.js';
import { describeListed } from './describe-regions.js';
import { describeActions, describeValue } from './describe-values.js';
import { describeCondition, describeDimension } from './describe.js';

/** The value of an example event in one dimension. With `noneOf`, any name but those would do. */
export interface Choice {
  readonly dimension: Dimension;
  readonly value: Value;
  readonly noneOf?: readonly string[];
}

/** A sentence: `Anyone performs read on ex:book, where age is 18.` */
export function describeEvent(choices: readonly Choice[]): string {
  const inRole = (role: string): Choice | undefined =>
    choices.find(({ dimension }) => dimension.type === 'role' && dimension.role === role);
  const [who, does, what] = [inRole(ASSIGNEE), inRole(ACTION), inRole(TARGET)];

  const subject = who ? phrase(who, 'Someone').replace(/^an unlisted/, 'An unlisted') : 'Anyone';
  const action = does?.noneOf
    ? `an action other than ${describeActions(does.noneOf, 'and', does.dimension.hierarchy)}`
    : does
      ? `"${describeValue(does.value)}"`
      : 'any action';
  const object = what ? ` on ${phrase(what, 'something')}` : '';
  const flags = describeAlso(choices.filter(({ dimension }) => isAlso(dimension)).map(asCondition));
  const circumstances = choices
    .filter((choice) => ![who, does, what].includes(choice) && !isAlso(choice.dimension))
    .map(circumstance);
  return `${[`${subject} performs ${action}${object}`, ...flags, ...circumstances].join(', ')}.`;
}

function asCondition({ dimension, noneOf }: Choice): Condition {
  return { dimension, values: noneOf ? FLAG_FALSE : FLAG_TRUE };
}

function phrase({ dimension, value, noneOf }: Choice, indefinite: string): string {
  if (!noneOf) return describeValue(value);
  const others = { type: 'names', except: true, names: noneOf } as const;
  return `${indefinite} other than ${describeListed(others, attributeOf(dimension), dimension.hierarchy, 'and')}`;
}

function circumstance(choice: Choice): string {
  const { dimension } = choice;
  if (isFlag(dimension)) {
    const text = describeCondition(asCondition(choice));
    return dimension.type === 'duty' ? text : `where ${text}`;
  }
  const unit = dimension.type === 'operand' ? dimension.unit : undefined;
  const label = describeDimension(
    dimension.type === 'operand' ? { ...dimension, unit: undefined } : dimension,
  );
  return `where ${label} is ${phrase(choice, 'something')}${unit === undefined ? '' : ` ${shortName(unit)}`}`;
}
