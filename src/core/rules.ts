import { describeCondition, describeDimension, describeRule } from '../engine/words/describe.js';
import { attributeOf, isFlag } from '../engine/diagram/dimension.js';
import { hashRule } from '../engine/diagram/hash.js';
import type { Condition, Dimension, SimpleRule } from '../engine/types.js';
import type { Scope } from '../model/policy.js';
import { toLiteral } from '../values/format.js';
import { setHas } from '../values/sets.js';
import type { Bound, Kind, OrderedKind, ValueSet } from '../values/value.js';

export interface RuleView {
  readonly hash: string;
  readonly text: string;
  readonly conditions: readonly ConditionView[];
}

export interface ConditionView extends ValuesView {
  readonly dimension: string;
  readonly attribute: string;
  readonly label: string;
  readonly text: string;
  readonly unit?: string;
  readonly scope?: Scope;
}

export interface ValuesView {
  readonly kind: Uppercase<Kind> | 'FLAG';
  readonly names: readonly string[];
  readonly except: boolean;
  readonly intervals: readonly { readonly low?: BoundView; readonly high?: BoundView }[];
}

export interface BoundView {
  readonly text: string;
  readonly position: number;
  readonly inclusive: boolean;
}

/** Rules share their conditions, and so do their views. */
export function viewRules(rules: readonly SimpleRule[], withConditions: boolean): RuleView[] {
  const views = new Map<Condition, ConditionView>();
  function viewOnce(condition: Condition): ConditionView {
    const view = views.get(condition) ?? viewCondition(condition);
    views.set(condition, view);
    return view;
  }
  return rules.map((rule) => ({
    hash: hashRule(rule),
    text: describeRule(rule),
    conditions: withConditions ? rule.map(viewOnce) : [],
  }));
}

function viewCondition(condition: Condition): ConditionView {
  const { dimension, values } = condition;
  return {
    dimension: Buffer.from(dimension.key).toString('base64url'),
    attribute: attributeOf(dimension),
    label: describeDimension(dimension),
    text: describeCondition(condition),
    unit: 'unit' in dimension ? dimension.unit : undefined,
    scope: 'scope' in dimension ? dimension.scope : undefined,
    ...viewValues(dimension, values),
  };
}

function viewValues(dimension: Dimension, values: ValueSet): ValuesView {
  if (isFlag(dimension)) {
    return { kind: 'FLAG', names: [String(setHas(values, 'true'))], except: false, intervals: [] };
  }
  if (values.type === 'names') {
    return { kind: 'NAME', names: values.names, except: values.except, intervals: [] };
  }
  // Only operands have ranges.
  const { kind } = dimension as { kind: OrderedKind };
  return {
    kind: kind.toUpperCase() as Uppercase<Kind>,
    names: [],
    except: false,
    intervals: values.intervals.map(({ low, high }) => ({
      low: low && viewBound(low, kind),
      high: high && viewBound(high, kind),
    })),
  };
}

function viewBound({ at, inclusive }: Bound, kind: OrderedKind): BoundView {
  const position = Math.min(Math.max(Number(at), -Number.MAX_VALUE), Number.MAX_VALUE);
  return { text: toLiteral({ kind, at }).text, position, inclusive };
}
