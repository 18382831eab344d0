import {
  attributeOf,
  describeCondition,
  describeDimension,
  describeRule,
  hashRule,
  isFlag,
  regionsOf,
  senseOf,
  SUMMARY_STEPS,
  summaryOf,
  type Budget,
  type Condition,
  type Dimension,
  type Events,
  type SimpleRule,
} from '../engine/index.js';
import type { Scope } from '../model/index.js';
import type { PolicyUnderReading } from '../paper/index.js';
import {
  setHas,
  take,
  toLiteral,
  type Bound,
  type Kind,
  type OrderedKind,
  type ValueSet,
} from '../values/index.js';
import type { Allowance } from './allowance.js';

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
  /** Those of `names` that stand for all below them too. */
  readonly within: readonly string[];
  /** Names below those, to which `names` does not apply. */
  readonly exceptions: readonly string[];
  readonly intervals: readonly { readonly low?: BoundView; readonly high?: BoundView }[];
}

export interface BoundView {
  readonly text: string;
  readonly position: number;
  readonly inclusive: boolean;
}

export interface Listing {
  readonly first: number;
  readonly withConditions: boolean;
}

/** Hashing and wording one condition takes about as long as this many steps of the engine. */
const STEPS_TO_VIEW = 10;

export const nameRule = (rule: SimpleRule) => ({ hash: hashRule(rule), text: describeRule(rule) });

/** The first rules. They share their conditions, and so do their views. */
export function viewRules(
  all: Iterable<SimpleRule>,
  { first, withConditions }: Listing,
  budget: Budget,
): RuleView[] {
  const rules = take(all, first);
  for (const rule of rules) budget.spend(STEPS_TO_VIEW * rule.length);
  const views = new Map<Condition, ConditionView>();
  function viewOnce(condition: Condition): ConditionView {
    const view = views.get(condition) ?? viewCondition(condition);
    views.set(condition, view);
    return view;
  }
  return rules.map((rule) => ({
    ...nameRule(rule),
    conditions: withConditions ? rule.map(viewOnce) : [],
  }));
}

export interface SummaryRequest extends Listing {
  readonly events: Events;
  /** The policy's rules, where `events` is a diagram that is far larger than they are. */
  readonly written?: PolicyUnderReading;
}

/** The first rules of the summary. */
export function summarise(request: SummaryRequest, { budget }: Allowance): RuleView[] {
  const { events, written, first } = request;
  const ofRules =
    written &&
    budget.attempt(SUMMARY_STEPS, (own) =>
      summaryOf(senseOf(written.policy, written.reading, own).permitted, first, own),
    );
  return viewRules((ofRules ?? summaryOf(events, first, budget)).rules, request, budget);
}

function viewCondition(condition: Condition): ConditionView {
  const { dimension, values } = condition;
  return {
    dimension: base64url(dimension.key),
    attribute: attributeOf(dimension),
    label: describeDimension(dimension),
    text: describeCondition(condition),
    unit: 'unit' in dimension ? dimension.unit : undefined,
    scope: 'scope' in dimension ? dimension.scope : undefined,
    ...viewValues(dimension, values),
  };
}

const NOTHING = { names: [], except: false, within: [], exceptions: [], intervals: [] };

function viewValues(dimension: Dimension, values: ValueSet): ValuesView {
  if (isFlag(dimension)) {
    return { ...NOTHING, kind: 'FLAG', names: [String(setHas(values, 'true'))] };
  }
  if (values.type === 'names') {
    const { except } = values;
    if (!dimension.hierarchy) return { ...NOTHING, kind: 'NAME', names: values.names, except };
    const { regions, names } = regionsOf({ ...values, except: false }, dimension.hierarchy);
    const within = regions.flatMap((region) => region.within ?? []);
    const exceptions = regions.flatMap(({ without, but }) => [...without, ...but]);
    return {
      kind: 'NAME',
      names: [...names, ...within].sort(),
      within,
      exceptions,
      except,
      intervals: [],
    };
  }
  // Only operands have ranges.
  const { kind } = dimension as { kind: OrderedKind };
  return {
    ...NOTHING,
    kind: kind.toUpperCase() as Uppercase<Kind>,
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

function base64url(text: string): string {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  return btoa(bytes.join('')).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}
