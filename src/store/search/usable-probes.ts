import {
  dimensionsOf,
  FormulaBuilder,
  isFlag,
  isSettledByCheck,
  Budget,
  type Request,
} from '../../engine/index.js';
import { flatMap } from '../../values/index.js';
import { levelKeys, withoutLevel } from '../indexing/levels.js';
import { flagCell, type Outline } from '../indexing/outline.js';
import type { Shape } from '../indexing/shape.js';
import { outlinesOver, overlappingProbes, type Probe } from './probes.js';

/** With more permissions than this, a request looks for overlaps with all of them as one. */
const MOST_WISHES = 3;

export interface UsableQuery {
  /** The request as offers in the dialects ODRL and EDC have it. */
  readonly odrl: Request;
  readonly edc: Request;
  /** As an offer has it to which every operand is multi-valued. */
  readonly multiValued: Request;
  /** False where CONDITIONAL will do. */
  readonly isStrict: boolean;
}

const dimensionsIn = ({ wishes }: Request) =>
  dimensionsOf(
    ...flatMap(wishes, ({ events, parts }) => [events, ...parts.map((one) => one.events)]),
  );

function wishedIn({ wishes }: Request) {
  const all = wishes.map(({ events }) => events);
  const sets = all.length > MOST_WISHES ? [new FormulaBuilder(new Budget()).any(all)] : all;
  return sets.map((permitted) => ({ permitted }));
}

/** "For research and for teaching" asks for nothing, except of an offer that allows several purposes. */
export const wishedOnlyOfSeveral = ({ odrl, multiValued }: UsableQuery) =>
  multiValued.wishes.length > odrl.wishes.length ? wishedIn(multiValued) : [];

export const usableOutlines = (query: UsableQuery): Outline[] =>
  flatMap(
    [...flatMap([query.odrl, query.edc], wishedIn), ...wishedOnlyOfSeveral(query)],
    (wished) => outlinesOver(wished),
  );

/**
 * A usable offer overlaps the request. For SOME it also permits an event in which all that the
 * request is silent on has an outermost value, and no flag holds that the request does not speak of.
 */
export function usableProbes(query: UsableQuery, shapes: readonly Shape[]): Probe[] {
  const { odrl, edc, multiValued, isStrict } = query;
  const accepts = [odrl, edc, multiValued].some(({ wishes }) =>
    wishes.some(({ acceptances }) => acceptances.length > 0),
  );
  const flags = flatMap([odrl, edc, multiValued], dimensionsIn).filter(isFlag).map(flagCell);
  const needs = isStrict && !accepts ? { may_need: [...new Set(flags)] } : {};
  const keysIn = (request: Request) =>
    new Set(flatMap(dimensionsIn(request), ({ key }) => levelKeys(key)));
  const [inOdrl, inEdc] = [keysIn(odrl), keysIn(edc)];

  const probesOf = (request: Request, known: ReadonlySet<string>): Probe[] => {
    const mayHold = ({ reach, dimensions }: Shape): boolean =>
      dimensions.every(([key, form]) => {
        if (known.has(key)) return true;
        if (isSettledByCheck(withoutLevel(key))) return true;
        // No policy that was stored as EDC reads it has a dimension which that dialect rewrites.
        if (known === inEdc && inOdrl.has(key)) return false;
        if (!isStrict) return true;
        return reach === 'part' && (form === 'open' || form === 'until');
      });
    const possible = shapes.filter(mayHold);
    return flatMap(wishedIn(request), (wished) => overlappingProbes(wished, possible));
  };

  const probes = new Map<string, Probe>();
  const ofSeveral = flatMap(wishedOnlyOfSeveral(query), (one) => overlappingProbes(one, shapes));
  for (const probe of [...probesOf(odrl, inOdrl), ...probesOf(edc, inEdc), ...ofSeveral]) {
    const { shape, meets = [] } = probe.test;
    probes.set([shape, ...meets].join(' '), { ...probe, test: { ...probe.test, ...needs } });
  }
  return [...probes.values()];
}
