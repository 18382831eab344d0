import type { Problem } from '../../model/index.js';
import { Refusal } from '../exit.js';

const MOST_ITEMS = 100;
const MOST_CHARACTERS = 4_000_000;
const TOO_MUCH = ['LIMIT_EXCEEDED', 'POLICY_TOO_COMPLEX'];

interface Batching<Item> {
  readonly send: (batch: readonly Item[]) => Promise<void>;
  /** Called for an item that passes a limit of the registry all by itself. */
  readonly refuse: (item: Item, problem: Problem) => void;
}

/** Sends items in their order, in batches small enough for whatever limits the registry has. */
export async function sendInBatches<Item extends { readonly text: string }>(
  items: AsyncIterable<Item>,
  batching: Batching<Item>,
): Promise<void> {
  let batch: Item[] = [];
  let characters = 0;
  for await (const item of items) {
    if (batch.length === MOST_ITEMS || characters + item.text.length > MOST_CHARACTERS) {
      await sendOrHalve(batch, batching);
      [batch, characters] = [[], 0];
    }
    batch.push(item);
    characters += item.text.length;
  }
  await sendOrHalve(batch, batching);
}

async function sendOrHalve<Item>(batch: readonly Item[], batching: Batching<Item>): Promise<void> {
  const [first] = batch;
  if (first === undefined) return;
  try {
    await batching.send(batch);
  } catch (error) {
    if (!(error instanceof Refusal) || !TOO_MUCH.includes(error.problem.code)) throw error;
    if (batch.length === 1) return batching.refuse(first, error.problem);
    const half = Math.ceil(batch.length / 2);
    await sendOrHalve(batch.slice(0, half), batching);
    await sendOrHalve(batch.slice(half), batching);
  }
}
