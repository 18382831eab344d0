import { ANY_EVENT } from '../../model/index.js';
import { flatMap, setHas } from '../../values/index.js';
import type { Budget } from '../budget.js';
import { dimensionsOf } from '../diagram/dimension.js';
import { inEitherForm, type Sets } from '../written/either-form.js';
import { operandsOf } from '../written/parts.js';
import { substitute } from '../written/substitute.js';
import { isDiagram, meet } from '../formula/events.js';
import { isMultiValued } from '../meaning/multi-valued.js';
import { RuleEvents } from '../meaning/rule-events.js';
import type { Dimension, Duty, Meaning } from '../types.js';
import type { Offered } from './check.js';
import { toOneClock } from './clock.js';
import { mayRaiseDoubts } from './doubts.js';
import type { Request } from './request.js';
import { soleTarget, testsTarget } from './target.js';
import { Trial } from './trial.js';
import { isAtLeast, judge, type Usability } from './usability.js';

export interface Bounds {
  readonly least: Usability;
  readonly most: Usability;
}

const UNKNOWN: Bounds = { least: 'NONE', most: 'ALL' };

/**
 * The usabilities between which `check` answers for any policy of this meaning. They differ where
 * the written rules matter: a meaning does not tell a duty from a remedy, or who shares a target.
 */
export function usabilityBounds(
  offer: Pick<Offered, 'meaning' | 'reading' | 'dataset'>,
  request: Request,
  budget: Budget,
): Bounds {
  const bounds = inEitherForm(budget, (builder) => boundsWith(builder, offer, request));
  const mayFall = isAtLeast(bounds.least, 'SOME') && mayRaiseDoubts(request.uses);
  return mayFall ? { ...bounds, least: 'CONDITIONAL' } : bounds;
}

function boundsWith(
  builder: Sets,
  { meaning, reading, dataset }: Pick<Offered, 'meaning' | 'reading' | 'dataset'>,
  request: Request,
): Bounds {
  const { permitted, obligations } = meaning;
  const sole = soleTarget(permitted);
  const isTargetPlain = testsTarget(permitted)
    ? dataset === undefined
      ? request.namesTarget || sole !== undefined || (isDiagram(permitted) && !reading.vocabulary)
      : !request.namesTarget && dataset === sole
    : true;
  if (!isTargetPlain) return UNKNOWN;

  const matcher = new RuleEvents(reading, builder);
  const about =
    request.namesTarget && dataset !== undefined
      ? matcher.of({ ...ANY_EVENT, targets: [{ name: dataset, refinements: [] }] })
      : true;
  const target = request.namesTarget ? undefined : (sole ?? dataset);
  const oneClock = toOneClock(reading, request.at, builder);

  const trialsWith = (isFulfilled: (duty: Duty) => boolean): Trial[] => {
    const events = substitute(
      permitted,
      (dimension) =>
        dimension.type === 'duty'
          ? (values) => setHas(values, String(isFulfilled(dimension.duty)))
          : oneClock(dimension),
      builder,
    );
    const whole = {
      rule: ANY_EVENT,
      events: builder.and(events, about),
      duties: [],
      prevails: true,
    };
    const terms = { permissions: [whole], prohibitions: [], obligations, target };
    return request.wishes.map((wish) => new Trial(wish, request, terms, matcher));
  };
  const usabilityOf = (trials: readonly Trial[]) => judge(trials, builder).usability;

  const unfulfilled = trialsWith(() => false);
  const least = usabilityOf(unfulfilled);
  const duties = dimensionsOf(permitted).flatMap((one) => (one.type === 'duty' ? one.duty : []));
  if (least === 'ALL' || duties.length === 0) return { least, most: least };
  const isAccepted = (duty: Duty) => unfulfilled.some((trial) => trial.choices(duty).length > 0);
  const most = duties.some(isAccepted) ? usabilityOf(trialsWith(isAccepted)) : least;
  if (most !== 'NONE') return { least, most };
  return { least, most: usabilityOf(trialsWith(() => true)) === 'NONE' ? 'NONE' : 'CONDITIONAL' };
}

/**
 * False if no policy of this meaning permits anything that is asked. Undefined where its
 * `usabilityBounds`, taken without a dataset and with no operand multi-valued, cap them all.
 */
export function mayBeUsable({ permitted }: Meaning, request: Request, budget: Budget) {
  const operands = new Set(
    flatMap(request.wishes, ({ parts }) => flatMap(parts, ({ part }) => operandsOf(part))).map(
      ({ operand }) => operand,
    ),
  );
  const isMultiValuedThere = (dimension: Dimension): boolean => {
    if (dimension.type !== 'member' && dimension.type !== 'uninterpreted') return false;
    const { operand } = dimension.type === 'member' ? dimension : dimension.constraint;
    const isHint = dimension.type === 'member' || COMPARES.test(dimension.constraint.operator);
    return isHint && operands.has(operand) && !isMultiValued(operand, request.reading);
  };
  const hasSeveralTargets = testsTarget(permitted) && soleTarget(permitted) === undefined;
  const isOpen =
    (hasSeveralTargets && !request.namesTarget) || dimensionsOf(permitted).some(isMultiValuedThere);
  return isOpen ? request.wishes.some(({ events }) => meet(events, permitted, budget)) : undefined;
}

/** These operators are uninterpreted on a multi-valued operand. */
const COMPARES = /\/(eq|neq|lt|lteq|gt|gteq)$/;
