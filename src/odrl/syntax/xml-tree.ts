import { SaxesParser } from '@rubensworks/saxes';
import { limitExceeded, OdrlError, type Limits, type Problem } from '../../model/index.js';
import { excerpt } from './decode.js';
import { expandEntities } from './xml-entities.js';

export const XML = 'http://www.w3.org/XML/1998/namespace';
const XMLNS = 'http://www.w3.org/2000/xmlns/';

export interface XmlName {
  /** Empty where there is none. */
  readonly namespace: string;
  readonly local: string;
}

export interface XmlAttribute extends XmlName {
  readonly value: string;
}

export interface XmlElement extends XmlName {
  readonly parent: XmlElement | undefined;
  /** The prefixes that this element declares. */
  readonly prefixes: Readonly<Record<string, string>>;
  readonly attributes: readonly XmlAttribute[];
  readonly children: XmlElement[];
  /** Its own text, without that of its children. */
  text: string;
  readonly line: number;
  readonly start: number;
  end: number;
}

export interface XmlTree {
  /** In document order. */
  readonly elements: readonly XmlElement[];
  readonly warnings: readonly Problem[];
}

export function parseXmlTree(text: string, limits: Limits): XmlTree {
  const parser = new SaxesParser({ xmlns: true });
  const elements: XmlElement[] = [];
  const open: XmlElement[] = [];
  const warnings: Problem[] = [];
  let line = 1;
  const addText = (more: string): void => {
    const element = open.at(-1);
    if (element) element.text += more;
  };

  parser.on('error', ({ message }) => {
    const path = `line ${parser.line}`;
    if (!message.includes('only one root')) {
      const cause = excerpt(message.replace(/^\d+:\d+: /, ''));
      throw new OdrlError(
        'SYNTAX_ERROR',
        `The document is not valid XML at ${path}: ${cause}`,
        path,
      );
    }
    const tolerated = 'XML allows one element at the top. Several are read as a list.';
    warnings[0] ??= { code: 'LENIENT_XML', message: tolerated, path };
  });
  parser.on('doctype', (doctype) => {
    for (const [name, value] of expandEntities(doctype, text, limits))
      parser.ENTITIES[name] = value;
  });
  parser.on('opentagstart', () => {
    // The parser has read one character past the name, which may be a line end.
    line = parser.line - Number(parser.column === 0);
    if (open.length < limits.nesting) return;
    throw limitExceeded('nesting', limits.nesting, 'The document', `line ${line}`);
  });
  parser.on('opentag', (tag) => {
    const element: XmlElement = {
      namespace: tag.uri,
      local: tag.local,
      parent: open.at(-1),
      prefixes: tag.ns,
      attributes: Object.values(tag.attributes)
        .filter(({ uri }) => uri !== XMLNS)
        .map(({ uri, local, value }) => ({ namespace: uri, local, value })),
      children: [],
      text: '',
      line,
      start: text.lastIndexOf('<', parser.position - 1),
      end: parser.position,
    };
    element.parent?.children.push(element);
    elements.push(element);
    open.push(element);
  });
  parser.on('closetag', () => {
    const element = open.pop();
    if (element) element.end = parser.position;
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  // Space before the declaration is not allowed, but it is common and means nothing.
  parser.write(text.replace(/^(\s+)(<\?xml[^>]*>)/, '$2$1')).close();
  return { elements, warnings };
}

/** The element and those around it, innermost first. */
export function lineageOf(element: XmlElement): XmlElement[] {
  const lineage = [];
  for (let at: XmlElement | undefined = element; at; at = at.parent) lineage.push(at);
  return lineage;
}
