import { DataFactory, type Quad } from 'n3';
import { RdfXmlParser } from 'rdfxml-streaming-parser';
import { limitExceeded, OdrlError, type Limits } from '../../model/index.js';
import { excerpt } from './decode.js';
import { NO_BASE, type Statements } from './statements.js';
import { expandEntities } from './xml-entities.js';

type Tag = Parameters<RdfXmlParser['onTag']>[0];

/** The part of the underlying XML parser that `RdfXmlParser` keeps private and we need. */
interface XmlParser {
  readonly ENTITIES: Record<string, string>;
  readonly line: number;
  close(): void;
}

/** Adds limits, nested entities, the list of prefixes, and a check that the document is complete. */
class BoundedParser extends RdfXmlParser {
  readonly prefixes = new Map<string, string>();
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly limits: Limits,
  ) {
    const blankNode = (label?: string) => DataFactory.blankNode(label && `b-${label}`);
    super({ baseIRI: NO_BASE, validateUri: false, dataFactory: { ...DataFactory, blankNode } });
  }

  private get xml(): XmlParser {
    return (this as unknown as { saxParser: XmlParser }).saxParser;
  }

  get place(): string {
    return `line ${this.xml.line}`;
  }

  override valueToUri(value: string, tag: Parameters<RdfXmlParser['valueToUri']>[1]) {
    const staysRelative = tag.baseIRI === NO_BASE && !value.includes(':');
    return staysRelative ? this.uriToNamedNode(NO_BASE + value) : super.valueToUri(value, tag);
  }

  protected override onDoctype(doctype: string): void {
    for (const [name, value] of expandEntities(doctype, this.text, this.limits)) {
      this.xml.ENTITIES[name] = value;
    }
  }

  protected override onTag(tag: Tag): void {
    if (++this.depth > this.limits.nesting) {
      throw limitExceeded('nesting', this.limits.nesting, 'The document', this.place);
    }
    for (const [prefix, namespace] of Object.entries(tag.ns)) {
      if (prefix !== '' && !this.prefixes.has(prefix)) this.prefixes.set(prefix, namespace);
    }
    super.onTag(tag);
  }

  protected override onCloseTag(): void {
    this.depth--;
    super.onCloseTag();
  }

  override _flush(done: () => void): void {
    this.xml.close();
    done();
  }
}

export function parseRdfXml(text: string, limits: Limits): Promise<Statements> {
  const parser = new BoundedParser(text, limits);
  const quads: Quad[] = [];
  return new Promise((resolve, reject) => {
    let failed = false;
    parser.on('data', (quad: Quad) => quads.push(quad));
    parser.on('error', (error: Error) => {
      if (!failed) reject(error instanceof OdrlError ? error : syntaxError(error, parser.place));
      failed = true;
    });
    parser.on('end', () => {
      resolve({ format: 'RDF_XML', quads, prefixes: parser.prefixes, assumed: [] });
    });
    // Space before the declaration is not allowed, but it is common and means nothing.
    parser.end(text.replace(/^(\s+)(<\?xml[^>]*>)/, '$2$1'));
  });
}

function syntaxError(cause: Error, place: string): OdrlError {
  const message = `The document is not valid RDF/XML: ${excerpt(cause.message)}`;
  return new OdrlError('SYNTAX_ERROR', message, place);
}
