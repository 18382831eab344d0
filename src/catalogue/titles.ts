import type { GraphNode, Term } from '../odrl/index.js';
import { lastWord } from './vocabulary.js';

/** Best first. An EDC asset has a `name`. */
const TITLE_WORDS = ['title', 'name', 'prefLabel', 'label'];
const LONGEST = 200;

/** What people call a dataset: in English or without a language, where there is a choice. */
export function titleOf(node: GraphNode): string | undefined {
  let best: { rank: number; text: string } | undefined;
  for (const [name, terms] of node.properties) {
    const place = TITLE_WORDS.indexOf(lastWord(name));
    for (const term of place < 0 ? NONE : terms) {
      if (term.type !== 'literal') continue;
      const text = term.text.trim();
      const rank = 2 * place + Number(!/^(en(-|$)|$)/i.test(term.language ?? ''));
      if (text !== '' && (!best || rank < best.rank)) best = { rank, text };
    }
  }
  const text = best?.text.replace(/\s+/g, ' ');
  return text && text.length > LONGEST ? `${text.slice(0, LONGEST).toWellFormed()}…` : text;
}

const NONE: readonly Term[] = [];
