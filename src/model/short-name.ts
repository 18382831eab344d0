import { CC, ODRL } from './vocabulary.js';

const PREFIXES: readonly (readonly [namespace: string, prefix: string])[] = [
  [ODRL, ''],
  [CC, 'cc:'],
  ['https://w3id.org/catenax/2025/9/policy/', 'cx-2025:'],
  ['https://w3id.org/catenax/policy/', 'cx-policy:'],
  ['https://w3id.org/tractusx/v0.0.1/ns/', 'tx:'],
  ['https://w3id.org/dpv#', 'dpv:'],
  ['http://purl.org/dc/terms/', 'dct:'],
  ['http://www.w3.org/1999/02/22-rdf-syntax-ns#', 'rdf:'],
  ['http://dbpedia.org/resource/', 'dbr:'],
  ['http://example.org/', 'ex:'],
];

/** A name as people read it. An unfamiliar namespace stays, since it may be all that differs. */
export function shortName(name: string): string {
  for (const [namespace, prefix] of PREFIXES) {
    if (name.length > namespace.length && name.startsWith(namespace)) {
      return prefix + name.slice(namespace.length);
    }
  }
  return name === '' ? '""' : name;
}

/** The name that `shortName` prints so. A bare word stays, as most are not ODRL's. */
export function longName(text: string): string {
  const found = PREFIXES.find(([, prefix]) => prefix !== '' && text.startsWith(prefix));
  return found ? found[0] + text.slice(found[1].length) : text;
}
