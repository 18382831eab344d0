import { setImmediate } from 'node:timers/promises';
import type { JobSettings } from '../../core/index.js';
import { limitExceeded, metLimit, OdrlError, unwrap } from '../../model/index.js';
import type { AnswerTo, InputOf, JobName } from '../../registry/index.js';
import { INLINE_SIZE, inlineLimits, type WorkLimits } from './limits.js';
import { perform, type Job, type Performed } from './perform.js';
import { outOfTime, type WorkerPool } from './pool.js';
import { isSmall } from './size.js';

export type Printed<Answer, Member extends string> = Omit<Answer, Member> & Record<Member, string>;

/**
 * No small budget bounds these: a catalogue has one for each offer, and vocabularies have none.
 * A candidate has had its trial.
 */
const NEVER_INLINE: readonly JobName[] = [
  'deduplicate',
  'checkCatalogue',
  'listChoices',
  'diffCatalogues',
  'diffOffers',
  'prepareCatalogue',
  'changeVocabularies',
  'decideCandidate',
];

/** How long one request may keep the main thread before others get a turn. */
const TURN_MS = 10;

/**
 * The jobs of one request. They run one at a time, so that a request cannot fill the queue of the
 * workers, and each is given only the time and steps that the earlier ones left.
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
    private readonly contexts: JobSettings['contexts'],
  ) {}

  /** A mutation is finished even if nobody waits for its answer, as behind an impatient proxy. */
  outliveClient(): void {
    this.#outlivesClient = true;
  }

  get isMutation(): boolean {
    return this.#outlivesClient;
  }

  clientLeft(): void {
    if (this.#outlivesClient) return;
    this.#abandoned.abort(new OdrlError('UNAVAILABLE', 'The client has closed its connection.'));
  }

  run<Name extends JobName>(name: Name, input: InputOf<Name>): Promise<AnswerTo<Name>> {
    return this.#enqueue({ name, input });
  }

  /** As `run`, with one member of the answer as JSON text. */
  runAndPrint<Name extends JobName, Member extends keyof AnswerTo<Name> & string>(
    name: Name,
    input: InputOf<Name>,
    member: Member,
    isWanted = true,
  ): Promise<Printed<AnswerTo<Name>, Member>> {
    return this.#enqueue({ name, input, print: { member, isWanted } });
  }

  /** An answer that has changed threads has lost its type, which the job's name gives back. */
  #enqueue<Answer>(job: Job): Promise<Answer> {
    const answer = this.#last.then(() => this.#answer(job));
    this.#last = answer.catch(() => undefined);
    return answer as Promise<Answer>;
  }

  async #answer(job: Job): Promise<unknown> {
    const { requestWork, workerMs } = this.limits;
    const tooMuch = () => limitExceeded('requestWork', requestWork, 'The work for this request');
    if (this.#steps > requestWork) throw tooMuch();
    if (this.#elapsedMs >= workerMs) throw outOfTime(this.limits);

    const started = performance.now();
    let outcome: Performed | undefined;
    try {
      const inline = !NEVER_INLINE.includes(job.name) && isSmall(job.input, INLINE_SIZE);
      if (inline) outcome = await this.#tryInline(job);
      outcome ??= await this.pool.run(job, workerMs - this.#elapsedMs, this.#abandoned.signal);
    } finally {
      this.#elapsedMs += performance.now() - started;
    }
    this.#steps += outcome.steps;
    const answer = unwrap(outcome);
    if (this.#steps > requestWork) throw tooMuch();
    return answer;
  }

  /** Undefined where the small limits may have changed the outcome. */
  async #tryInline(job: Job): Promise<Performed | undefined> {
    if (this.#turnMs > TURN_MS) this.#turnMs = await setImmediate(0);
    const started = performance.now();
    const limits = inlineLimits(this.limits);
    const outcome = await perform(job, { limits, contexts: this.contexts, isTrial: true });
    this.#turnMs += performance.now() - started;
    return metLimit(outcome) ? undefined : outcome;
  }
}
