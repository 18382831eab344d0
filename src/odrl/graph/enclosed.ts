import { completeLimits, OdrlError, type Limits, type Problem } from '../../model/index.js';
import { startsAsData } from '../syntax/detect.js';
import { jsonInStrings, parseJsonTemplate } from '../syntax/json-strings.js';
import type { Block } from '../syntax/markdown.js';
import { parseSyntax, type ParseOptions, type Syntax } from './parse.js';
import { below, inString, withLines, type Locate } from './places.js';

/** A document inside another: a fenced block of Markdown, or JSON in a string. */
export interface Enclosed {
  readonly text: string;
  readonly parse: () => Promise<Syntax>;
  /** From its places to those of the document around it. `syntax` is absent if it has none. */
  readonly locator: (syntax?: Syntax) => Locate;
  readonly warnings: readonly Problem[];
  /** The document around it, with other text in its place. */
  readonly replace?: (text: string) => string;
}

const DATA_LANGUAGE =
  /^(application\/|text\/)?(.*json.*|ya?ml.*|.*xml|turtle|ttl|trig|n3|nt|nq|n-?(triples|quads)|rdf|odrl)$/;
const COMMAND = /^\s*(\$|curl|wget|https?|GET|POST|PUT|PATCH)\s/;
/** Text without any of these holds no policy and no catalogue, so it need not be parsed. */
const MAY_HOLD_POLICY =
  /permission|prohibition|obligation|inherits?From|policy|dataset|catalog|\b(Set|Offer|Agreement|Privacy|Request|Ticket|Assertion)\b/i;
/** What gives away a policy in text that cannot be parsed. */
const SIGN_OF_POLICY =
  /(permission|prohibition|obligation|inheritFrom|hasPolicy|policytype)s?\\*["']?\s*[:=>]|[:"'](permission|prohibition|obligation|hasPolicy)s?\b|(type\\*["']?\s*:\s*\\*["']?|\sa\s+|<)(\w+:)?(Policy|Set|Offer|Agreement)\b/i;

export const showsPolicy = (text: string): boolean => SIGN_OF_POLICY.test(text);

/** The documents inside a document, and warnings about blocks that show a policy but are no data. */
export function enclosedIn(
  syntax: Syntax,
  options: ParseOptions,
): { documents: Enclosed[]; skipped: Problem[] } {
  if (!('json' in syntax)) return { documents: [], skipped: [] };
  const limits = completeLimits(options.limits);
  if (!syntax.blocks) {
    const strings = [...jsonInStrings(syntax.json.value)];
    const documents = strings
      .filter(([text]) => MAY_HOLD_POLICY.test(text))
      .map(([text, path]) => fromString(text, path, limits));
    return { documents, skipped: [] };
  }

  const blocks = syntax.blocks.filter(({ text }) => MAY_HOLD_POLICY.test(text));
  const data = blocks.filter(isData);
  const length = data.reduce((sum, { text }) => sum + text.length, 0);
  const skipped = blocks.filter((block) => !isData(block) && showsPolicy(block.text));
  return {
    documents: data.map((block) => fromBlock(block, shareOf(limits, block.text.length / length))),
    skipped: skipped.slice(0, 20).map(({ line }) => ({
      code: 'NOT_READ',
      message: `The block at line ${line} seems to hold a policy, but is not JSON, YAML, XML or Turtle.`,
      path: `line ${line}`,
    })),
  };
}

const isData = ({ language, text }: Block): boolean =>
  (language === '' && !COMMAND.test(text)) || DATA_LANGUAGE.test(language) || startsAsData(text);

/** The blocks of a file share what aliases, references and entities may expand to. */
const shareOf = (limits: Limits, share: number): Limits => ({
  ...limits,
  expandedNodes: Math.ceil(limits.expandedNodes * share),
  entityExpansion: Math.ceil(limits.entityExpansion * share),
});

function fromBlock({ text, line, replace }: Block, limits: Limits): Enclosed {
  const shift = below(line);
  return {
    text,
    replace,
    warnings: [],
    parse: () => parseSyntax(text, { limits }),
    locator(syntax) {
      const inner = syntax && withLines(syntax);
      return (problem) => shift(inner ? inner(problem) : problem);
    },
  };
}

function fromString(text: string, path: string, { nesting }: Limits): Enclosed {
  const message = 'The document has no policy of its own, so the JSON in this string is read.';
  return {
    text,
    warnings: [{ code: 'JSON_IN_STRING', message }],
    parse: () => Promise.resolve().then(() => ({ json: parseJsonTemplate(text, nesting) })),
    locator: () => inString(path),
  };
}

/** The refusal at its place in the file. Anything else is thrown on. */
export function relocated(error: unknown, locate: Locate): OdrlError {
  if (!(error instanceof OdrlError)) throw error;
  const { code, message, path } = locate(error.toProblem());
  return path === error.path && message === error.message
    ? error
    : new OdrlError(code, message, path);
}
