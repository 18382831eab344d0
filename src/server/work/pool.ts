import { Piscina } from 'piscina';
import type { JobSettings } from '../../core/index.js';
import { limitExceeded, OdrlError } from '../../model/index.js';
import type { WorkLimits } from './limits.js';
import type { Job, Performed } from './perform.js';
import { Slots } from './slots.js';

export interface Load {
  readonly running: number;
  readonly queued: number;
}

export interface WorkerPool {
  /** Ends the job's worker if it has not answered in `timeoutMs`, or once it is `abandoned`. */
  run(job: Job, timeoutMs: number, abandoned: AbortSignal): Promise<Performed>;
  load(): Load;
  close(): Promise<void>;
}

/** A worker that is let go returns the heap that its largest document made it grow. */
const IDLE_MS = 60_000;

export function createWorkerPool(
  workers: number,
  limits: WorkLimits,
  contexts: JobSettings['contexts'],
): WorkerPool {
  const piscina = new Piscina<Job, Performed>({
    filename: new URL('./worker.js', import.meta.url).href,
    workerData: { limits, contexts } satisfies JobSettings,
    minThreads: 0,
    maxThreads: workers,
    idleTimeout: IDLE_MS,
    // A worker that waits on an atomic runs no timers, and so never collects its garbage when idle.
    atomics: 'disabled',
    resourceLimits: { maxOldGenerationSizeMb: limits.workerMemoryMb },
  });
  // A worker that fails between jobs is replaced, and no request is affected.
  piscina.on('error', () => undefined);
  // Piscina starts no worker for a job in its own queue when the busy one is ended.
  const slots = new Slots(workers);

  return {
    async run(job, timeoutMs, abandoned) {
      abandoned.throwIfAborted();
      if (slots.free === 0 && slots.waiting >= limits.workerQueue) {
        throw new OdrlError(
          'UNAVAILABLE',
          `The registry is busy: its queue is at the limit workerQueue (${limits.workerQueue}). Try again shortly.`,
        );
      }
      const stop = new AbortController();
      const { signal } = stop;
      const timer = setTimeout(() => stop.abort(outOfTime(limits)), timeoutMs);
      const abandon = () => stop.abort(abandoned.reason);
      abandoned.addEventListener('abort', abandon);
      try {
        return await slots.use(() => piscina.run(job, { signal }), signal);
      } catch (error) {
        signal.throwIfAborted();
        if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
        throw limitExceeded('workerMemoryMb', limits.workerMemoryMb, 'The memory for this request');
      } finally {
        clearTimeout(timer);
        abandoned.removeEventListener('abort', abandon);
      }
    },
    load: () => ({ running: workers - slots.free, queued: slots.waiting }),
    close: () => piscina.destroy(),
  };
}

export function outOfTime({ workerMs }: WorkLimits): OdrlError {
  return limitExceeded('workerMs', workerMs, 'The time for this request');
}
