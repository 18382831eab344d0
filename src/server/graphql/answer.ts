import { setImmediate } from 'node:timers/promises';
import { limitExceeded } from '../../model/index.js';
import { JsonText } from '../work/json-text.js';
import type { ApiLimits } from './limits.js';

/** Items that GraphQL completes between turns of the event loop. */
const ITEMS_PER_TURN = 1000;

/** Keeps the parts of one answer that no `first` bounds from holding up other requests. */
export class Answer {
  #characters = 0;
  #items = 0;
  #turn: Promise<unknown> | undefined;

  constructor(private readonly limits: ApiLimits) {}

  /** Adds a document, given as JSON. */
  document(json: string): JsonText {
    const { answerCharacters } = this.limits;
    this.#characters += json.length;
    if (this.#characters <= answerCharacters) return new JsonText(json);
    throw limitExceeded(
      'answerCharacters',
      answerCharacters,
      'The text of the documents asked for',
    );
  }

  /** Hands a long list to GraphQL a part at a time. */
  paced<Item>(items: readonly Item[]): (Item | Promise<Item>)[] {
    return items.map((item) => {
      if (++this.#items % ITEMS_PER_TURN === 0) {
        this.#turn = Promise.resolve(this.#turn).then(() => setImmediate());
      }
      return this.#turn?.then(() => item) ?? item;
    });
  }
}
