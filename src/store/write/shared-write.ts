import type { Write, Writer } from './writer.js';

const LARGEST_SHARE = 100;

/** Lets small writes of one kind that are waiting for their turn share a transaction. */
export class SharedWrite<Item, Result> {
  #open?: { readonly items: Item[]; readonly results: Promise<Result[]> };

  /** `work` gives one result for each item, in order. */
  constructor(
    private readonly writer: Writer,
    private readonly work: (write: Write, items: readonly Item[]) => Promise<Result[]>,
  ) {}

  async run(item: Item): Promise<Result> {
    if (!this.#open || this.#open.items.length >= LARGEST_SHARE) this.#open = this.#start();
    const { items, results } = this.#open;
    const place = items.push(item) - 1;
    return (await results)[place]!;
  }

  #start() {
    const items: Item[] = [];
    const close = () => {
      if (this.#open?.items === items) this.#open = undefined;
    };
    const results = this.writer.run((write) => {
      close();
      return this.work(write, items);
    });
    return { items, results: results.finally(close) };
  }
}
