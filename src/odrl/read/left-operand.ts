import type { AtomicConstraint } from '../../model/index.js';
import { flatMap } from '../../values/index.js';
import { has, isBlank } from './description.js';
import { isPolicy } from './find-policies.js';
import { isTerm } from './name.js';
import { itemsOf, type Part, type Session } from './session.js';
import { keepUnknown, shape, withoutDefinition } from './unknown.js';

const SHAPES = {
  leftOperand: shape([], 'LeftOperand'),
  operator: shape([], 'Operator BinaryOperator'),
  unit: shape([], 'Unit'),
};

/** What is said of a named left operand, operator or unit, such as where a distance is measured from. */
export function readArguments(
  session: Session,
  constraint: Part,
  position: keyof typeof SHAPES,
  name: string,
): AtomicConstraint[] {
  return flatMap(itemsOf(constraint, position), (item) => {
    if (!session.isDescribed(item)) return [];
    const isOdrl = position !== 'unit' && isTerm(name, position);
    const part = session.describe(item, isOdrl);
    if (isPolicy(part) || has(part, 'hasPolicy')) return [];
    // Without a name it goes by all that it says.
    if (isBlank(part.id) && !has(part, 'uid')) return [];
    const said = isOdrl || position !== 'leftOperand' ? withoutDefinition(part, isOdrl) : part;
    return keepUnknown(session, said, SHAPES[position], ` of ${JSON.stringify(name)}`);
  });
}
