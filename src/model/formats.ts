export const FORMATS = ['JSON_LD', 'TURTLE', 'TRIG', 'N_TRIPLES', 'N_QUADS', 'RDF_XML'] as const;

export type Format = (typeof FORMATS)[number];

/** Text in any format, the bytes of a file, or a JSON value. */
export type DocumentSource = string | Uint8Array | object;
