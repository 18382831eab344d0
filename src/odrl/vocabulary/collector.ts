import { limitExceeded, OdrlError, type VocabularyStatements } from '../../model/index.js';
import { quote } from '../read/messages.js';

export const MOST_NAMES = 1_000_000;
const LONGEST_NAME = 2000;

export type Said = Pick<VocabularyStatements, 'names' | 'broader' | 'same'>;

export const invalid = (message: string, path?: string) =>
  new OdrlError('INVALID_VOCABULARY', message, path);

/** Gathers what a vocabulary says, and gives it in an order that the document has no part in. */
export class Collector {
  readonly #ids = new Map<string, number>();
  readonly #pairs = { broader: [] as number[], same: [] as number[] };

  know(name: string, path?: string): number {
    let id = this.#ids.get(name);
    if (id !== undefined) return id;
    if (/\p{Cc}/u.test(name)) {
      throw invalid(`The name ${quote(name)} holds a line break or other control character.`, path);
    }
    if (name.length > LONGEST_NAME) {
      throw invalid(`The name ${quote(name)} has more than ${LONGEST_NAME} characters.`, path);
    }
    id = this.#ids.size;
    if (id >= MOST_NAMES) throw limitExceeded('on names', MOST_NAMES, 'The vocabulary', path);
    this.#ids.set(name, id);
    return id;
  }

  /** With `broader`, `to` is the broader. */
  relate(from: string, relation: 'broader' | 'same', to: string, path?: string): void {
    this.#pairs[relation].push(this.know(from, path), this.know(to, path));
  }

  said(): Said {
    const names = [...this.#ids.keys()].sort();
    const places = new Int32Array(names.length);
    names.forEach((name, place) => (places[this.#ids.get(name)!] = place));
    const inOrder = (pairs: readonly number[]): number[] => {
      const keys = new Float64Array(pairs.length / 2);
      for (let at = 0; at < keys.length; at++) {
        keys[at] = places[pairs[2 * at]!]! * names.length + places[pairs[2 * at + 1]!]!;
      }
      const sorted: number[] = [];
      keys.sort().forEach((key, at) => {
        if (key !== keys[at - 1]) sorted.push(Math.floor(key / names.length), key % names.length);
      });
      return sorted;
    };
    return { names, broader: inOrder(this.#pairs.broader), same: inOrder(this.#pairs.same) };
  }
}
