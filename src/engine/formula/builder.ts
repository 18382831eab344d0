import { complementSet, isEmptySet, type ValueSet } from '../../values/index.js';
import type { Budget } from '../budget.js';
import type { Algebra, Condition, Dimension, Events, Formula } from '../types.js';
import { meet } from './events.js';
import { SPELLING_PREFIX, Speller } from './spelling.js';

type Node = Exclude<Events, boolean>;

const FEW = 16;

/** Set operations that only write down what was asked, and so take no longer than reading it. */
export class FormulaBuilder implements Algebra<Node> {
  readonly prefix = SPELLING_PREFIX;
  private speller: Speller | undefined;

  constructor(readonly budget: Budget) {}

  test(dimension: Dimension, values: ValueSet, rest: Events = true): Events {
    const test = testOf(dimension, values);
    // A rule grows by one test at a time, and stays one list.
    if (!test || typeof rest !== 'object' || rest.type !== 'all' || rest.operands.length > FEW) {
      return this.and(test, rest);
    }
    this.budget.spend();
    return { type: 'all', operands: rest.operands.toSpliced(0, 0, test) };
  }

  meeting(conditions: readonly Condition[]): Events {
    return this.all(conditions.map(({ dimension, values }) => testOf(dimension, values)));
  }

  and(a: Events, b: Events): Events {
    return a === true ? b : b === true ? a : this.all([a, b]);
  }

  or(a: Events, b: Events): Events {
    return a === false ? b : b === false ? a : this.any([a, b]);
  }

  minus(a: Events, b: Events): Events {
    return this.and(a, this.not(b));
  }

  not(a: Events): Events {
    if (typeof a === 'boolean') return !a;
    if (a.type === 'test') return testOf(a.dimension, complementSet(a.values));
    return a.type === 'not' ? a.operand : { type: 'not', operand: a };
  }

  all(operands: readonly Events[]): Events {
    return this.join('all', operands);
  }

  any(operands: readonly Events[]): Events {
    return this.join('any', operands);
  }

  settle(events: Events): Events {
    return meet(events, true, this.budget) && events;
  }

  hash(events: Events): string {
    return (this.speller ??= new Speller(this.budget)).spell(events).hash;
  }

  /** The same events in the normal spelling, which is what `hash` is taken of. */
  spell(events: Events): Events {
    return (this.speller ??= new Speller(this.budget)).spell(events).events;
  }

  private join(type: 'all' | 'any', given: readonly Events[]): Events {
    const decisive = type === 'any';
    this.budget.spendOnNode(given.length);
    if (given.includes(decisive)) return decisive;
    const operands = given.includes(!decisive) ? given.filter((each) => each !== !decisive) : given;
    return operands.length > 1 ? { type, operands } : (operands[0] ?? !decisive);
  }
}

function testOf(dimension: Dimension, values: ValueSet): Formula | false {
  return !isEmptySet(values) && { type: 'test', dimension, values };
}
