import { CC, ODRL, XSD } from '../../model/index.js';

export const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
export const DCAT = 'http://www.w3.org/ns/dcat#';
export const DCT = 'http://purl.org/dc/terms/';
export const IDS = 'https://w3id.org/idsa/core/';
export const CATENA_X = 'https://w3id.org/catenax/policy/';
export const CATENA_X_2025 = 'https://w3id.org/catenax/2025/9/policy/';
export const TRACTUS_X = 'https://w3id.org/tractusx/v0.0.1/ns/';
/** The default namespace of Eclipse EDC, in which a name is the bare name. */
export const EDC = 'https://w3id.org/edc/v0.0.1/ns/';

/** What a prefix means where the document does not say. A change can change fingerprints. */
export const WELL_KNOWN_PREFIXES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    odrl: ODRL,
    xsd: XSD,
    rdf: RDF,
    rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
    owl: 'http://www.w3.org/2002/07/owl#',
    skos: 'http://www.w3.org/2004/02/skos/core#',
    prov: 'http://www.w3.org/ns/prov#',
    dc: 'http://purl.org/dc/elements/1.1/',
    dct: DCT,
    dcterms: DCT,
    dcat: DCAT,
    vcard: 'http://www.w3.org/2006/vcard/ns#',
    foaf: 'http://xmlns.com/foaf/0.1/',
    schema: 'http://schema.org/',
    cc: CC,
    dpv: 'https://w3id.org/dpv#',
    edc: EDC,
    dspace: 'https://w3id.org/dspace/2025/1/',
    tx: TRACTUS_X,
    'cx-policy': CATENA_X,
    'cx-2025': CATENA_X_2025,
    ids: IDS,
    idsc: 'https://w3id.org/idsa/code/',
  }),
);

/** Misspelt namespaces. Each matches alone or before one word, never inside a longer IRI. */
const SLIPS: readonly (readonly [RegExp, string])[] = (
  [
    [String.raw`(www\.)?w3\.org/ns/odrl(\.jsonld[/#]?|/2/(ODRL2\d)?#|/2[/#]?|[/#])`, ODRL],
    [String.raw`(www\.)?w3\.org/ns/odrl/vocab#`, ODRL],
    [
      String.raw`odrl\.net/2\.0(/((action|constraint|function|operator|relation|scope|type)/)?|#|$)`,
      ODRL,
    ],
    [String.raw`www\.w3\.org/TR/odrl-(model|vocab)/`, ODRL],
    [String.raw`w3id\.org/catenax/2025/9/policy/odrl\.jsonld`, ODRL],
    [String.raw`(www\.)?w3\.org/ns/dcat[/#]`, DCAT],
    [String.raw`(www\.)?w3\.org/2001/XMLSchema[/#]`, XSD],
    [String.raw`purl\.org/dc/terms/`, DCT],
  ] as const
).map(([pattern, namespace]) => [new RegExp(`^https?://${pattern}(?=[A-Za-z]*$)`), namespace]);

/** Names that only the defects of the W3C context produce. */
const MISTAKEN_NAMES: ReadonlyMap<string, string> = new Map([
  [`${ODRL}industry:`, `${ODRL}industry`],
  [`${ODRL}datatype`, `${ODRL}dataType`],
]);

/** Every slip and mistaken name starts so, unlike a plain term of ODRL and most other names. */
const MAY_SLIP =
  /^(?!http:\/\/www\.w3\.org\/ns\/odrl\/2\/(?!datatype$)\w+$)https?:\/\/((www\.)?w3\.org|odrl\.net|purl\.org|w3id\.org\/catenax\/2025\/9\/policy\/o)/;

const isInOdrl = (name: string): boolean => name.startsWith(ODRL) && !name.includes('#');

/** The name or namespace that was meant, such as ODRL's for one that starts with `https`. */
export function mendNamespace(name: string): string {
  if (!MAY_SLIP.test(name)) return name;
  const slip = isInOdrl(name) ? undefined : SLIPS.find(([pattern]) => pattern.test(name));
  const mended = slip ? name.replace(slip[0], slip[1]) : name;
  return MISTAKEN_NAMES.get(mended) ?? mended;
}

/** Starts with a scheme, by the same loose test as `jsonld`, or is the label of a blank node. */
export const hasScheme = (name: string): boolean => /^(?:[A-Za-z][A-Za-z\d+,.-]*|_):/.test(name);

/** The part before the colon of a name that may be prefixed. */
export function prefixOf(name: string): string | undefined {
  const colon = name.indexOf(':');
  return colon < 0 || name.startsWith('//', colon + 1) ? undefined : name.slice(0, colon);
}

/** Expands by the document's prefixes, then by the well-known ones, and mends the namespace. */
export function expandPrefix(name: string, prefixes: ReadonlyMap<string, string>): string {
  const prefix = prefixOf(name);
  if (prefix === undefined) return mendNamespace(name);
  const namespace = prefixes.get(prefix) ?? WELL_KNOWN_PREFIXES.get(prefix);
  return namespace === undefined ? name : mendNamespace(namespace + name.slice(prefix.length + 1));
}

const NONE: ReadonlyMap<string, string> = new Map();

/** The repairs that are left for an IRI to which the document's own prefixes have been applied. */
export const mendIri = (iri: string): string => expandPrefix(iri, NONE);
