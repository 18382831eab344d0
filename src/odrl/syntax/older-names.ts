import { ODRL, XSD } from '../../model/index.js';
import { mendNamespace } from '../contexts/prefixes.js';

/** Classes and scopes, which ODRL 2.0 wrote with a small letter. */
const CAPITALISED = new Map(
  `Policy Set Offer Agreement Privacy Request Ticket Assertion Asset AssetCollection Party
   PartyCollection Individual Group All AllConnections All2ndConnections AllGroups`
    .split(/\s+/)
    .map((word) => [word.toLowerCase(), ODRL + word]),
);

/** The name that ODRL 2.2 has for a class or scope. Any other name stays. */
export function currentName(name: string): string {
  const word = mendNamespace(name)
    .replace(ODRL, '')
    .replace(/^odrl:/, '');
  return CAPITALISED.get(word.toLowerCase()) ?? name;
}

/** The examples of ODRL 2.1 have a colon for the `#` of XML Schema's namespace. */
export const currentDatatype = (name: string): string => name.replace(XSD.replace('#', ':'), XSD);

/** Several IRIs with spaces between them, which cannot be one value. */
export function listOfIris(text: string): string[] | undefined {
  const words = text.trim().split(/\s+/);
  const isIri = (word: string): boolean => /^(https?:\/\/|urn:).*[^,]$/.test(word);
  return words.length > 1 && words.every(isIri) ? words : undefined;
}
