import { allowanceOf, QUESTIONS } from '../core/index.js';
import { OdrlError, type Event, type Problem } from '../model/index.js';
import { once } from '../values/index.js';
import { checkChoice } from './options.js';
import { contentOf, refuseOptions, type Policy } from './read.js';

export interface Evaluation {
  readonly verdict: 'VALID' | 'INVALID' | 'UNKNOWN';
  /** One for each event, in order. `missing` names the attributes that would decide an UNKNOWN. */
  readonly events: readonly {
    readonly decision: 'PERMITTED' | 'DENIED' | 'UNKNOWN';
    readonly missing: readonly string[];
    /** The rules, as written, that decide it. They are looked for when this is first read. */
    readonly reasons: readonly Problem[];
  }[];
  readonly unmetObligations: readonly string[];
}

export interface EvaluateOptions {
  /** `FULFILLED` takes a permission's duty that nothing decides as one that will be met. */
  readonly unstatedDuties?: 'UNKNOWN' | 'FULFILLED';
}

/** Whether a policy permits each event, and whether the events together meet its obligations. */
export function evaluate(policy: Policy, events: readonly Event[]): Evaluation;
export function evaluate(
  policy: Policy,
  events: readonly Event[],
  options: EvaluateOptions,
): Evaluation;
export function evaluate(
  policy: Policy,
  events: readonly Event[],
  options?: EvaluateOptions,
): Evaluation {
  refuseOptions(options, ['unstatedDuties']);
  const unstatedDuties = options?.unstatedDuties;
  checkChoice('unstatedDuties', unstatedDuties, ['UNKNOWN', 'FULFILLED']);
  const { normal, reading, limits, policy: written } = contentOf(policy);
  checkEvents(events);
  const question = { meaning: normal().meaning, policy: written, reading, events, unstatedDuties };
  const evaluation = QUESTIONS.evaluate(question, allowanceOf({ limits }));
  const explained = once(() =>
    QUESTIONS.evaluate({ ...question, withReasons: true }, allowanceOf({ limits })),
  );
  const decisions = evaluation.events.map((decided, index) =>
    // Not enumerable, since copying or printing the answer must not set off more work.
    Object.defineProperty({ ...decided, reasons: [] }, 'reasons', {
      get: () => explained().events[index]?.reasons,
      enumerable: false,
    }),
  );
  return { ...evaluation, events: decisions };
}

const FACT_KEYS = ['attribute', 'value', 'datatype', 'unit', 'scope'];

/** Events mostly come from JSON, where a misspelt `unit` would silently change the question. */
function checkEvents(events: unknown): void {
  if (!Array.isArray(events)) throw malformed('Expected a list of events.', 'events');
  events.forEach((event: { facts?: unknown } | null, index) => {
    const path = `events[${index}]`;
    if (!Array.isArray(event?.facts)) throw malformed('An event needs a list `facts`.', path);
    event.facts.forEach((fact, position) => checkFact(fact, `${path}.facts[${position}]`));
  });
}

function checkFact(fact: unknown, path: string): void {
  const given = Object.entries(fact ?? {}).filter(([, value]) => (value ?? null) !== null);
  const parts = new Map<string, unknown>(given);
  if (!parts.has('attribute') || !parts.has('value')) {
    throw malformed('A fact needs an `attribute` and a `value`.', path);
  }
  for (const [key, value] of parts) {
    checkChoice(`A key of ${path}`, key, FACT_KEYS);
    if (typeof value !== 'string') throw malformed(`\`${key}\` must be text, in quotes.`, path);
  }
  checkChoice(`${path}.scope`, parts.get('scope'), ['TARGET', 'ASSIGNEE', 'ASSIGNER']);
}

const malformed = (message: string, path: string) => new OdrlError('BAD_USER_INPUT', message, path);
