import { problemOf } from '../api/client.js';
import { box, button, element, fill } from './dom.js';
import { errorNotice } from './problems.js';

export interface Task {
  /** Where progress, the outcome and errors appear. */
  readonly element: HTMLElement;
  /** Runs `work` in place of any earlier run. Text that it returns is shown as the outcome. */
  run(label: string, work: (signal: AbortSignal) => Promise<string | void>): void;
  cancel(): void;
}

/**
 * Shows progress for one piece of work at a time. A write cannot be cancelled or replaced, as the
 * server would finish it regardless.
 */
export function task(kind: 'read' | 'write' = 'read'): Task {
  const status = element('div', { role: 'status' });
  const errors = element('div');
  let running: AbortController | undefined;

  function cancel(): void {
    if (kind === 'write' && running) return;
    running?.abort();
    running = undefined;
    fill(status);
    fill(errors);
  }

  async function run(...[label, work]: Parameters<Task['run']>): Promise<void> {
    cancel();
    if (running) return;
    const { signal } = (running = new AbortController());
    const clock = element('span', { className: 'hint', ariaHidden: 'true' });
    const started = Date.now();
    const ticking = setInterval(() => {
      clock.textContent = `${Math.round((Date.now() - started) / 1000)} s`;
    }, 1000);
    const bar = element('progress', { ariaLabel: label });
    const stop = kind === 'read' && button('Cancel', cancel, 'link');
    fill(status, box('progress', bar, `${label}…`, clock, stop));
    try {
      const outcome = await work(signal);
      if (!signal.aborted) fill(status, outcome ? box('notice done', outcome) : null);
    } catch (error) {
      if (signal.aborted) return;
      fill(status);
      fill(errors, errorNotice(problemOf(error)));
    } finally {
      clearInterval(ticking);
      if (!signal.aborted) running = undefined;
    }
  }

  return { element: box('task', status, errors), run: (...args) => void run(...args), cancel };
}
