import { Parser } from 'commonmark';
import { limitExceeded, type Limits } from '../../model/index.js';

/** A fenced block of a Markdown file. */
export interface Block {
  /** The first word after the fence, in lower case. */
  readonly language: string;
  readonly text: string;
  /** The line of the opening fence. */
  readonly line: number;
  /** The whole file, with other text in this block. */
  readonly replace: (text: string) => string;
}

export function fencedBlocks(markdown: string, { nesting }: Limits): Block[] {
  // Links and emphasis hold no blocks, and parsing them is most of the work.
  const parser = Object.assign(new Parser(), { processInlines: () => undefined });
  const walker = parser.parse(markdown).walker();
  const blocks: Block[] = [];
  let depth = 0;
  for (let step = walker.next(); step; step = walker.next()) {
    const { node, entering } = step;
    if (node.isContainer) depth += entering ? 1 : -1;
    const [[line, column]] = node.sourcepos;
    if (depth > nesting) throw limitExceeded('nesting', nesting, 'The document', `line ${line}`);
    // An indented block has no info string, not even an empty one.
    if (node.type !== 'code_block' || node.info === null) continue;
    const text = node.literal ?? '';
    blocks.push({
      language: /[\w+/-]+/.exec(node.info)?.[0].toLowerCase() ?? '',
      text,
      line,
      replace(other) {
        const lines = markdown.split(/(?<=\n|\r(?!\n))/);
        const fence = lines[line - 1] ?? '';
        const margin = fence.slice(0, column - 1).replace(/[^\s>]/g, ' ');
        const end = /\r\n?|\n/.exec(fence)?.[0] ?? '\n';
        const written = linesOf(other).map((one) => (one ? margin : margin.trimEnd()) + one + end);
        const after = lines.slice(line + linesOf(text).length);
        return [...lines.slice(0, line), ...written, ...after].join('');
      },
    });
  }
  return blocks;
}

const linesOf = (text: string): string[] => text.replace(/\n$/, '').split('\n');
