import { Piscina } from 'piscina';
import { limitExceeded } from '../../model/limits.js';
import { OdrlError } from '../../model/problem.js';
import type { WorkLimits } from './limits.js';
import type { Job, Outcome } from './tasks.js';

export interface Load {
  readonly running: number;
  readonly queued: number;
}

export interface WorkerPool {
  /** Ends the job's worker if it has not answered in `timeoutMs`. */
  run(job: Job, timeoutMs: number): Promise<Outcome>;
  load(): Load;
  close(): Promise<void>;
}

/** A worker that is let go returns the heap that its largest document made it grow. */
const IDLE_MS = 60_000;

export function createWorkerPool(workers: number, limits: WorkLimits): WorkerPool {
  const piscina = new Piscina<Job, Outcome>({
    filename: new URL('./worker.js', import.meta.url).href,
    minThreads: 0,
    maxThreads: workers,
    idleTimeout: IDLE_MS,
    // A worker that waits on an atomic runs no timers, and so never collects its garbage when idle.
    atomics: 'disabled',
    resourceLimits: { maxOldGenerationSizeMb: limits.workerMemoryMb },
  });
  // A worker that fails between jobs is replaced, and no request is affected.
  piscina.on('error', () => undefined);
  let jobs = 0;

  return {
    async run(job, timeoutMs) {
      if (jobs >= workers + limits.workerQueue) {
        throw new OdrlError(
          'UNAVAILABLE',
          `The registry is busy: its queue is at the limit workerQueue (${limits.workerQueue}). Try again shortly.`,
        );
      }
      const timeout = new AbortController();
      const timer = setTimeout(() => timeout.abort(), timeoutMs);
      jobs++;
      try {
        return await piscina.run(job, { signal: timeout.signal });
      } catch (error) {
        if (timeout.signal.aborted) throw outOfTime(limits);
        if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
        throw limitExceeded('workerMemoryMb', limits.workerMemoryMb, 'The memory for this request');
      } finally {
        jobs--;
        clearTimeout(timer);
      }
    },
    load: () => ({ running: Math.min(jobs, workers), queued: Math.max(jobs - workers, 0) }),
    close: () => piscina.destroy(),
  };
}

export function outOfTime({ workerMs }: WorkLimits): OdrlError {
  return limitExceeded('workerMs', workerMs, 'The time for this request');
}
