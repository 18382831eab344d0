import { foldActions, shortName, type Hierarchy } from '../../model/index.js';
import {
  addDecimals,
  complementSet,
  toLiteral,
  type Decimal,
  type Interval,
  type OrderedKind,
  type Value,
  type ValueSet,
} from '../../values/index.js';
import { actionFamilies } from '../hierarchy/actions.js';
import { UNLISTED_BELOW } from '../hierarchy/names.js';
import { placeholderRole } from '../meaning/subject.js';

const LISTED_NAMES = 12;

export function describeName(name: string): string {
  if (name.startsWith(UNLISTED_BELOW)) {
    return `an unlisted part of ${shortName(name.slice(UNLISTED_BELOW.length))}`;
  }
  const role = placeholderRole(name);
  return role === undefined ? shortName(name) : `the ${shortName(role)}`;
}

export function describeValue(value: Value): string {
  if (value.kind === 'name') return describeName(value.text);
  return toLiteral(value).text.replace(/T00:00:00Z$/, ' 00:00 UTC');
}

export function describeNames(names: readonly string[], conjunction: string): string {
  const shown = names.slice(0, LISTED_NAMES).map(describeName);
  if (names.length > LISTED_NAMES) shown.push(`${names.length - LISTED_NAMES} more`);
  const last = shown.pop() ?? 'nothing';
  return shown.length === 0 ? last : `${shown.join(', ')} ${conjunction} ${last}`;
}

/** Whole families by their head, and most of one as `use (except distribute)`. */
export function describeActions(
  actions: readonly string[],
  conjunction: string,
  hierarchy?: Hierarchy,
): string {
  const present = new Set(actions);
  const parts: string[] = [];
  for (const [head, members] of actionFamilies(actions, hierarchy)) {
    const absent = members.filter((member) => !present.has(member));
    if (absent.length * 2 > members.length - Number(!present.has(head))) continue;
    const { families, rest } = foldActions(absent, actionFamilies(absent, hierarchy));
    const exceptions = describeNames([...families, ...rest], 'and');
    parts.push(absent.length === 0 ? head : `${head} (except ${exceptions})`);
    for (const member of members) present.delete(member);
  }
  return describeNames([...parts, ...present], conjunction);
}

export function describeRanges(
  set: ValueSet & { type: 'ranges' },
  kind: OrderedKind,
  whole: boolean,
): string {
  const text = (at: Decimal): string => describeValue({ kind, at });
  const closed = (ranges: ValueSet): readonly Interval[] =>
    ranges.type === 'ranges'
      ? ranges.intervals.map(whole ? closeAbove : (interval) => interval)
      : [];

  const gaps = closed(complementSet(set));
  if (gaps.length > 0 && gaps.every(isPoint)) {
    return `≠ ${gaps.map(({ low }) => text(low?.at as Decimal)).join(', ')}`;
  }
  const parts = closed(set).map((interval) => {
    const { low, high } = interval;
    if (low && isPoint(interval)) return `= ${text(low.at)}`;
    return [
      ...(low ? [`${low.inclusive ? '≥' : '>'} ${text(low.at)}`] : []),
      ...(high ? [`${high.inclusive ? '≤' : '<'} ${text(high.at)}`] : []),
    ].join(' and ');
  });
  return parts.join(', or ');
}

const isPoint = ({ low, high }: Interval): boolean => low !== undefined && low.at === high?.at;

/** Among whole numbers, `< 10` reads better as `≤ 9`. */
function closeAbove(interval: Interval): Interval {
  const { high } = interval;
  return high
    ? { ...interval, high: { at: addDecimals(high.at, '-1'), inclusive: true } }
    : interval;
}
