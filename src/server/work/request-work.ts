import { setImmediate } from 'node:timers/promises';
import { limitExceeded, type Limits } from '../../model/limits.js';
import { OdrlError } from '../../model/problem.js';
import { taskSize, type Task } from '../../registry/jobs.js';
import { INLINE_SIZE, inlineLimits, type WorkLimits } from './limits.js';
import { pack } from '../../core/batch.js';
import { outOfTime, type WorkerPool } from './pool.js';
import type { AnswerTo, InputOf, Question } from '../../core/questions.js';
import { isSmall } from './size.js';
import { metLimit, perform, type Job, type Outcome } from './perform.js';

/** How long one request may keep the main thread before others get a turn. */
const TURN_MS = 10;

/**
 * The tasks of one request. They run one at a time, so that a request cannot fill the queue of the
 * workers, and each is given only the time and steps that the earlier ones left. A catalogue has
 * a budget for each offer, so no small budget bounds it, and it always goes to a worker.
 */
export class RequestWork {
  #last: Promise<unknown> = Promise.resolve();
  #steps = 0;
  #elapsedMs = 0;
  #turnMs = 0;
  #outlivesClient = false;
  readonly #abandoned = new AbortController();

  constructor(
    private readonly pool: WorkerPool,
    private readonly limits: WorkLimits,
  ) {}

  /** A mutation is finished even if nobody waits for its answer, as behind an impatient proxy. */
  outliveClient(): void {
    this.#outlivesClient = true;
  }

  clientLeft(): void {
    if (this.#outlivesClient) return;
    this.#abandoned.abort(new OdrlError('UNAVAILABLE', 'The client has closed its connection.'));
  }

  /** A question for the engine. */
  async ask<Name extends Question>(name: Name, input: InputOf<Name>): Promise<AnswerTo<Name>> {
    const inline = name !== 'deduplicate' && isSmall(input, INLINE_SIZE);
    return (await this.#enqueue({ name, input, limits: this.limits }, inline)) as AnswerTo<Name>;
  }

  /** A step of one of the registry's use cases. */
  run(task: Task): Promise<unknown> {
    const inline = task.type !== 'prepareCatalogue' && taskSize(task, INLINE_SIZE) <= INLINE_SIZE;
    return this.#enqueue({ name: 'registry', input: pack(task), limits: this.limits }, inline);
  }

  #enqueue(job: Job, inline: boolean): Promise<unknown> {
    const answer = this.#last.then(() => this.#answer(job, inline));
    this.#last = answer.catch(() => undefined);
    return answer;
  }

  async #answer(job: Job, inline: boolean): Promise<unknown> {
    const { requestWork, workerMs } = this.limits;
    const tooMuch = () => limitExceeded('requestWork', requestWork, 'The work for this request');
    if (this.#steps > requestWork) throw tooMuch();
    if (this.#elapsedMs >= workerMs) throw outOfTime(this.limits);

    const started = performance.now();
    let outcome: Outcome | undefined;
    try {
      if (inline) outcome = await this.#tryInline(job, inlineLimits(job.limits));
      outcome ??= await this.pool.run(job, workerMs - this.#elapsedMs, this.#abandoned.signal);
    } finally {
      this.#elapsedMs += performance.now() - started;
    }
    this.#steps += outcome.steps;
    if (outcome.refusal) {
      const { code, message, path } = outcome.refusal;
      throw new OdrlError(code, message, path);
    }
    if (this.#steps > requestWork) throw tooMuch();
    return outcome.answer;
  }

  /** Undefined where the small limits may have changed the outcome. */
  async #tryInline(job: Job, limits: Limits): Promise<Outcome | undefined> {
    if (this.#turnMs > TURN_MS) this.#turnMs = await setImmediate(0);
    const started = performance.now();
    const outcome = await perform({ ...job, limits });
    this.#turnMs += performance.now() - started;
    return metLimit(job, outcome) ? undefined : outcome;
  }
}
