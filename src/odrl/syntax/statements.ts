import type { Quad } from 'n3';
import type { Format } from '../../model/index.js';

/** What the parsers of the RDF formats give. */
export interface Statements {
  readonly format: Format;
  readonly quads: readonly Quad[];
  readonly prefixes: ReadonlyMap<string, string>;
  /** Well-known prefixes that the document uses without declaring them. */
  readonly assumed: readonly string[];
}

/** Stands in for the base that RDF/XML demands, and is taken off again so that names stay relative. */
export const NO_BASE = 'relative://document/';

/** Statements as text. The writer is loaded on first use, as the parsers are. */
export async function writeRdf(statements: Statements): Promise<string> {
  return (await import('./write-statements.js')).writeStatements(statements);
}
