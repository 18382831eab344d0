import type { Region } from '../api/compare.js';
import type { Condition, Rule, Rules } from '../api/types.js';
import { box, card, disclosure, element, hint, quoted, type Child } from '../ui/dom.js';
import { growingList } from '../ui/lists.js';
import { counted, figure } from '../ui/words.js';
import { axis, bar, rangeWords } from './bars.js';
import { chips } from './chips.js';
import { regionName, REGIONS, type Colouring } from './regions.js';
import {
  allowedCells,
  conditionOn,
  project,
  scalesOf,
  type RangeCells,
  type Scale,
} from './scale.js';

type Regions = Record<Region, Rules>;

/** One more is asked for, which shows whether there are more. */
const DRAWN = 100;

export function picture(regions: Regions): Child[] {
  const rules = REGIONS.flatMap((region) => regions[region].rules);
  if (rules.length === 0) return [];
  const scales = scalesOf(rules);
  // An overview of only some of the rules would show values as refused that are not.
  const complete = REGIONS.every((one) => regions[one].rules.length <= DRAWN);
  const shared = sharedConditions(rules);
  const varying = scales.filter((scale) => !conditionOn(scale, { conditions: shared }));
  return [
    complete && scales.length > 0 && overview(regions, scales, varying),
    card(
      'Rule by rule',
      hint('An event falls under a rule when it meets every line of it. Rules may overlap.'),
      shared.length > 0 &&
        disclosure(`${counted(shared.length, 'condition')} in every rule below`, () =>
          element('p', {}, quoted(shared.map(({ text }) => text).join(' · '))),
        ),
      ...REGIONS.map((region) => regionRules(region, regions[region], varying)),
    ),
  ];
}

/** What all of several rules say alike is said once, which leaves their differences to be drawn. */
function sharedConditions([first, ...others]: readonly Rule[]): Condition[] {
  if (!first || others.length === 0) return [];
  return first.conditions.filter((condition) => {
    const wanted = JSON.stringify(condition);
    return others.every((rule) => rule.conditions.some((one) => JSON.stringify(one) === wanted));
  });
}

const row = (scale: Scale, ...content: Child[]) =>
  box('row', element('dt', {}, quoted(scale.label)), element('dd', {}, ...content));

function overview(
  regions: Regions,
  scales: readonly Scale[],
  varying: readonly Scale[],
): HTMLElement {
  const rulesOf = (side: Region) => [...regions[side].rules, ...regions.both.rules];
  const rowOf = (scale: Scale) => {
    if (scale.type === 'words') return row(scale, hint(`${scale.why}; see the rules below.`));
    const [left, right] = [project(scale, rulesOf('left')), project(scale, rulesOf('right'))];
    const colouring = left.map((inLeft, cell) => {
      if (inLeft) return right[cell] ? 'both' : 'left';
      return right[cell] ? 'right' : undefined;
    });
    return row(scale, scale.type === 'names' ? chips(scale, colouring) : twoBars(scale, colouring));
  };
  const rows = (some: readonly Scale[]) =>
    element('dl', { className: 'rows overview' }, ...some.map(rowOf));
  const alike = scales.filter((scale) => !varying.includes(scale));
  return card(
    'At a glance',
    box(
      'legend',
      ...REGIONS.map((region) => box('key', box(`swatch ${region}`), regionName(region))),
    ),
    varying.length > 0 && rows(varying),
    alike.length > 0 &&
      disclosure(`${counted(alike.length, 'condition')} that both share`, () => rows(alike)),
    hint(
      'Each line takes one condition by itself; the rules below say which combinations are permitted. ',
      scales.some((scale) => scale.type === 'ranges') &&
        'Axes are in order, not to scale, and a hollow end is not included.',
    ),
  );
}

function twoBars(scale: RangeCells, colouring: Colouring): HTMLElement {
  const lane = (name: string, otherSide: Region) => [
    element('span', { className: 'lane-name', ariaHidden: 'true' }, name),
    bar(
      scale,
      colouring.map((region) => (region === otherSide ? undefined : region)),
    ),
  ];
  const captions = REGIONS.map((region) => {
    const words = rangeWords(scale, colouring, region);
    return words && element('span', {}, regionName(region), ` ${words}`);
  });
  return box(
    'lanes',
    ...lane('Left', 'right'),
    ...lane('Right', 'left'),
    axis(scale),
    box('captions', ...captions),
  );
}

function regionRules(region: Region, { rules: all }: Rules, scales: readonly Scale[]) {
  const rules = all.slice(0, DRAWN);
  const isCut = all.length > DRAWN;
  const count =
    all.length === 0 ? 'nothing' : `${isCut ? 'over ' : ''}${counted(rules.length, 'rule')}`;
  return box(
    `region-rules ${region}`,
    element('h3', {}, regionName(region), element('span', { className: 'hint' }, ` ${count}`)),
    isCut && hint(`Only the first ${figure(rules.length)} are drawn.`),
    growingList(rules, (rule) => drawRule(rule, region, scales), { first: 3, className: 'rules' }),
  );
}

function drawRule(rule: Rule, region: Region, scales: readonly Scale[]): HTMLElement {
  if (rule.conditions.length === 0) return element('p', {}, 'Every event, without conditions.');
  const rows = scales.map((scale) => {
    const condition = conditionOn(scale, rule);
    if (!condition) return null;
    if (scale.type === 'words') return row(scale, quoted(condition.text));
    const colouring = allowedCells(scale, condition).map((allowed) =>
      allowed ? region : undefined,
    );
    if (scale.type === 'names') return row(scale, chips(scale, colouring));
    const words = element('span', {}, rangeWords(scale, colouring, region));
    return row(scale, box('worded-bar', bar(scale, colouring), words));
  });
  return element('dl', { className: 'rows' }, ...rows);
}
