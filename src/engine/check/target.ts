import { TARGET, type Rule } from '../../model/index.js';
import { flatMap, isPath } from '../../values/index.js';
import { dimensionsOf } from '../diagram/dimension.js';
import { onlyName } from '../diagram/paths.js';
import { isDiagram } from '../formula/events.js';
import type { Events } from '../types.js';
import { operandsOf, partsOf } from '../written/parts.js';

export const testsTarget = (events: Events): boolean =>
  dimensionsOf(events).some((dimension) => dimension.type === 'role' && dimension.role === TARGET);

export const speaksOfTarget = (rule: Rule): boolean =>
  flatMap(partsOf(rule), operandsOf).some(({ operand }) => operand === TARGET);

/** The one target of all the events, where a diagram shows that there is one. */
export function soleTarget(events: Events): string | undefined {
  const name = isDiagram(events) ? onlyName(events, TARGET) : undefined;
  return name === undefined || isPath(name) ? undefined : name;
}
