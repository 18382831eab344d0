import { OdrlError } from './problem.js';

/** Bounds on the work that one document or question can cause. */
export interface Limits {
  /** Depth of objects, elements, constraints and consequences. */
  readonly nesting: number;
  /** Nodes read for one policy, a shared node counting each time that it is used. */
  readonly expandedNodes: number;
  /** Characters that XML entities may expand to. */
  readonly entityExpansion: number;
  /** Digits of one number, those that its exponent stands for included. */
  readonly digits: number;
  /** Steps of the engine. */
  readonly engineWork: number;
  /** Rules in one export. */
  readonly exportedRules: number;
}

export const DEFAULT_LIMITS: Limits = {
  nesting: 100,
  expandedNodes: 1_000_000,
  entityExpansion: 10_000_000,
  digits: 400,
  engineWork: 2_000_000,
  exportedRules: 50_000,
};

const LIMIT_NAMES = Object.keys(DEFAULT_LIMITS) as (keyof Limits)[];

/** The given limits, with the default for each that is absent. */
export function completeLimits(given: Partial<Limits> | undefined): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const name of LIMIT_NAMES) limits[name] = given?.[name] ?? limits[name];
  return limits;
}

export function limitExceeded(name: string, limit: number, what: string, path?: string): OdrlError {
  return new OdrlError('LIMIT_EXCEEDED', `${what} passes the limit ${name} (${limit}).`, path);
}
