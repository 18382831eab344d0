import { OdrlError, type Limits } from '../../model/index.js';
import { RDF } from '../contexts/prefixes.js';
import { isOdrlXml, TELLING_ATTRIBUTES } from './odrl-xml-names.js';
import { translateOdrlXml } from './odrl-xml.js';
import type { Statements } from './statements.js';
import type { Translation } from './translation.js';
import { parseXmlTree, type XmlTree } from './xml-tree.js';

const RDF_ROOT = /^\s*(<\?xml[^>]*>\s*)?<(\w+:)?RDF\s/;
const ATTRIBUTE_OF_ODRL = new RegExp(`\\s(${TELLING_ATTRIBUTES.join('|')})\\s*=`);

/** Reads ODRL's own XML encoding or RDF/XML, whichever the text is. */
export async function parseXml(
  text: string,
  limits: Limits,
): Promise<Translation | { statements: Statements }> {
  const isPlainlyRdf = RDF_ROOT.test(text) && !ATTRIBUTE_OF_ODRL.test(text);
  const tree = isPlainlyRdf ? undefined : treeOf(text, limits);
  if (tree && isOdrlXml(tree)) return translateOdrlXml(tree, text, limits);
  const { parseRdfXml } = await import('./rdf-xml.js');
  return { statements: await parseRdfXml(text, limits) };
}

/** Leaves the faults of what may be RDF/XML to its own parser. */
function treeOf(text: string, limits: Limits): XmlTree | undefined {
  try {
    return parseXmlTree(text, limits);
  } catch (error) {
    if (error instanceof OdrlError && text.includes(RDF)) return undefined;
    throw error;
  }
}
