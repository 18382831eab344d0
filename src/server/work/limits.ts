import { DEFAULT_LIMITS, type Limits } from '../../model/index.js';

export interface WorkLimits extends Limits {
  /** Steps of the engine for all the questions of one request. `engineWork` bounds each. */
  readonly requestWork: number;
  /** Time that one request may spend on its tasks, waiting for a worker included. */
  readonly workerMs: number;
  /** Heap of one worker. */
  readonly workerMemoryMb: number;
  /** Tasks that may wait for a worker. */
  readonly workerQueue: number;
}

export const DEFAULT_WORK_LIMITS: WorkLimits = {
  ...DEFAULT_LIMITS,
  requestWork: 10 * DEFAULT_LIMITS.engineWork,
  workerMs: 120_000,
  workerMemoryMb: 2048,
  workerQueue: 64,
};

/** Tasks with at most this many characters of input are first tried on the main thread. */
export const INLINE_SIZE = 16_384;

/** What the main thread can afford: a few milliseconds. */
export function inlineLimits(limits: Limits): Limits {
  return {
    ...limits,
    expandedNodes: Math.min(limits.expandedNodes, 2000),
    entityExpansion: Math.min(limits.entityExpansion, INLINE_SIZE),
    engineWork: Math.min(limits.engineWork, 10_000),
    exportedRules: Math.min(limits.exportedRules, 50),
  };
}
