import { OdrlError, type DocumentSource, type Problem } from '../model/index.js';
import {
  copyWithout,
  enclosedIn,
  parseSyntax,
  relocated,
  toGraph,
  withLines,
  type Graph,
  type Locate,
  type ReadOptions,
  type Syntax,
} from '../odrl/index.js';
import { findOffers } from './find-offers.js';
import { REPEATED } from './vocabulary.js';

/** The catalogue that a document is, or has in a fenced block or a string. */
export interface FoundCatalogue extends ReturnType<typeof findOffers> {
  readonly syntax: Syntax;
  readonly graph: Graph;
  /** Those that hold for every offer. */
  readonly warnings: readonly Problem[];
  /** About names in JSON. They arise again in each offer that keeps its spelling. */
  readonly nameWarnings: readonly Problem[];
  readonly locate?: Locate;
  /** The document around it. Without `replace`, the catalogue cannot be changed in there. */
  readonly enclosure?: {
    readonly whole: string | object;
    readonly replace?: (text: string) => string;
  };
}

export async function findCatalogue(
  source: DocumentSource,
  options: ReadOptions,
): Promise<FoundCatalogue> {
  const syntax = unshared(await parseSyntax(source, options));
  try {
    const locate = 'origin' in syntax ? withLines(syntax) : undefined;
    return { ...(await survey(syntax, options)), locate };
  } catch (error) {
    const inner = isNoCatalogue(error) && (await findEnclosed(syntax, options));
    if (!inner) throw error;
    return inner;
  }
}

const isNoCatalogue = (error: unknown): boolean =>
  error instanceof OdrlError && error.code === 'NO_POLICY';

async function survey(syntax: Syntax, options: ReadOptions): Promise<FoundCatalogue> {
  const graph = await toGraph(syntax, options, REPEATED);
  const warnings = 'json' in syntax ? syntax.json.warnings : graph.warnings;
  const nameWarnings = graph.warnings.filter((warning) => !warnings.includes(warning));
  return { syntax, graph, warnings, nameWarnings, ...findOffers(graph) };
}

async function findEnclosed(
  outer: Syntax,
  options: ReadOptions,
): Promise<FoundCatalogue | undefined> {
  if (!('json' in outer)) return undefined;
  const whole = outer.text ?? (outer.json.value as object);
  const { documents, skipped } = enclosedIn(outer, options);
  const found: FoundCatalogue[] = [];
  for (const { text, parse, locator, warnings, replace } of documents) {
    try {
      const inner = await survey(await parse(), options);
      const locate = locator(inner.syntax);
      const all = [...[...warnings, ...inner.warnings].map(locate), ...skipped];
      found.push({ ...inner, warnings: all, locate, enclosure: { whole, replace } });
    } catch (error) {
      const refusal = relocated(error, locator());
      if (!isNoCatalogue(error) && /hasPolicy|contractOffer/.test(text)) throw refusal;
    }
  }
  if (found.length <= 1) return found[0];

  const values = found.map(({ syntax }) => {
    if ('json' in syntax) return syntax.json.value;
    const message = `The document holds ${found.length} catalogues, of which some are RDF. Give them one at a time.`;
    throw new OdrlError('MULTIPLE_POLICIES', message);
  });
  const list = await survey({ json: { value: values, warnings: [] } }, options);
  const warnings = new Map(found.flatMap((one) => one.warnings).map((one) => [one.message, one]));
  return { ...list, warnings: [...warnings.values()], enclosure: { whole } };
}

/** A caller's value may hold one object in two places, and edits go by the identity of objects. */
function unshared(syntax: Syntax): Syntax {
  if (!('json' in syntax) || syntax.text !== undefined) return syntax;
  return { json: { ...syntax.json, value: copyWithout(syntax.json.value) } };
}
