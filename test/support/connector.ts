import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

// A stand-in for the management API of an EDC connector, and for the providers behind it.

export const DSP_2025 = 'https://w3id.org/dspace/2025/1/context.jsonld';
const MANAGEMENT = 'https://w3id.org/edc/connector/management/v2';
const EDC = 'https://w3id.org/edc/v0.0.1/ns/';
const ODRL = 'http://www.w3.org/ns/odrl/2/';

export interface StandInProvider {
  /** Datasets, and sub-catalogues (`@type: Catalog`). A string is sent as it is. */
  readonly entries;
  /** The most entries that it sends at once. */
  readonly cap?: number;
  readonly ignores?: readonly ('offset' | 'limit')[];
  /** The body of its refusal. */
  readonly refusal?: string;
  /** Members of the page at an offset, in place of the usual ones. */
  readonly frame?: (offset: number) => object;
  readonly keepsOfferIds?: boolean;
}

export interface Exchange {
  readonly path: string;
  readonly headers: IncomingHttpHeaders;
  readonly request;
  status?: number;
  answer?: string;
}

export interface StandIn {
  readonly versions?: readonly string[];
  readonly key?: string;
  readonly token?: string;
  /** By their ids. */
  readonly providers?: Readonly<Record<string, StandInProvider>>;
  /** Null stands for one that the connector cannot write. */
  readonly definitions?: readonly ({ id: string; policy: object } | null)[];
  /** Sees each request first, and gives true if it has dealt with it. */
  readonly intercept?: (response: ServerResponse, exchange: Exchange, index: number) => unknown;
}

export const limitedTo = (count: number) => ({
  permission: [
    {
      action: 'use',
      constraint: [{ leftOperand: 'count', operator: 'lteq', rightOperand: String(count) }],
    },
  ],
});

export const datasets = (amount: number) =>
  Array.from({ length: amount }, (_, index) => ({
    '@id': `asset-${index}`,
    '@type': 'Dataset',
    hasPolicy: [{ '@type': 'Offer', ...limitedTo(index % 100) }],
    distribution: [
      { '@type': 'Distribution', format: 'HttpData-PULL', accessService: 'urn:service' },
    ],
  }));

export const linkedCatalogue = (id: string, endpointURL: string) => ({
  '@id': id,
  '@type': 'Catalog',
  distribution: [
    {
      '@type': 'Distribution',
      format: 'HttpData-PULL',
      accessService: { '@id': `${id}-service`, '@type': 'DataService', endpointURL },
    },
  ],
});

export const catalogError = (code: string, reason: string) =>
  JSON.stringify({ '@context': [DSP_2025], '@type': 'CatalogError', code, reason: [reason] });

export const errorBody = (type: string, message: string) =>
  JSON.stringify([{ message, type, path: null, invalidValue: null }]);

const base64 = (word: string) => Buffer.from(word).toString('base64');

function withNewOfferIds(entry) {
  if (!entry.hasPolicy) return entry;
  const id = (index: number) =>
    [`definition-${index}`, entry['@id'] ?? '', randomUUID()].map(base64).join(':');
  return {
    ...entry,
    hasPolicy: entry.hasPolicy.map((offer: object, i: number) => ({ ...offer, '@id': id(i) })),
  };
}

const PREFIXED = new Map(
  Object.entries({
    dcat: 'Catalog Dataset Distribution DataService dataset catalog service distribution accessService endpointURL',
    odrl: 'Offer Set hasPolicy permission prohibition action constraint leftOperand operator rightOperand',
    dspace: 'participantId',
  }).flatMap(([prefix, words]) => words.split(' ').map((word) => [word, `${prefix}:${word}`])),
);

/** As DSP 0.8 and v3 write it: with prefixes, and a list of one without brackets. */
function compacted(value, key = '') {
  if (Array.isArray(value))
    return value.length === 1
      ? compacted(value[0], key)
      : value.map((each) => compacted(each, key));
  if (key === '@type') return PREFIXED.get(value) ?? value;
  if (['action', 'leftOperand', 'operator'].includes(key)) return { '@id': `odrl:${value}` };
  if (typeof value !== 'object' || key === '@context') return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, member]) => [
      PREFIXED.get(name) ?? name,
      compacted(member, name),
    ]),
  );
}

const LEGACY_CONTEXT = {
  '@vocab': EDC,
  odrl: ODRL,
  dcat: 'http://www.w3.org/ns/dcat#',
  dspace: 'https://w3id.org/dspace/v0.8/',
};

function catalogueOf(provider: StandInProvider, request): string {
  const { cap = Infinity, ignores = [], keepsOfferIds } = provider;
  const offset = ignores.includes('offset') ? 0 : (request.querySpec?.offset ?? 0);
  const limit = ignores.includes('limit') ? Infinity : (request.querySpec?.limit ?? 50);
  const verbatim: string[] = [];
  const entries = provider.entries.slice(offset, offset + Math.min(limit, cap)).map((entry) => {
    if (typeof entry === 'string') return `<verbatim ${verbatim.push(entry) - 1}>`;
    return keepsOfferIds ? entry : withNewOfferIds(entry);
  });
  const list = (key: string, items: unknown[]) => (items.length > 0 ? { [key]: items } : {});
  const isLegacy = request.protocol === 'dataspace-protocol-http';
  const page = {
    '@context': isLegacy ? LEGACY_CONTEXT : [DSP_2025],
    '@id': randomUUID(),
    '@type': 'Catalog',
    participantId: request.counterPartyId,
    ...list(
      'dataset',
      entries.filter((entry) => entry['@type'] !== 'Catalog'),
    ),
    ...list(
      'catalog',
      entries.filter((entry) => entry['@type'] === 'Catalog'),
    ),
    service: [
      { '@id': 'urn:service', '@type': 'DataService', endpointURL: request.counterPartyAddress },
    ],
    ...provider.frame?.(offset),
  };
  return JSON.stringify(isLegacy ? compacted(page) : page).replace(
    /"<verbatim (\d+)>"/g,
    (_, index) => verbatim[index]!,
  );
}

function definitionsOf(
  { definitions = [] }: StandIn,
  { offset = 0, limit = 50 },
  version: string,
): string {
  const page = definitions.slice(offset, offset + limit).filter((entry) => entry !== null);
  return JSON.stringify(
    page.map(({ id, policy }) => {
      const written = { '@id': randomUUID(), '@type': 'Set', ...policy };
      return {
        '@id': id,
        '@type': 'PolicyDefinition',
        createdAt: 1_700_000_000_000,
        privateProperties: { owner: 'for our eyes only' },
        policy: version === 'v3' ? compacted(written) : written,
        '@context': version === 'v3' ? { '@vocab': EDC, edc: EDC, odrl: ODRL } : [MANAGEMENT],
      };
    }),
  );
}

function answerTo(options: StandIn, { path, headers, request }: Exchange): [number, string] {
  const { versions = ['v3', 'v4'], key, token, providers = {} } = options;
  const [, version = '', resource] =
    /^\/management\/(\w+)\/(catalog|policydefinitions)\/request$/.exec(path) ?? [];
  if (!versions.includes(version))
    return [404, '<html><body>HTTP ERROR 404 Not Found</body></html>'];
  if (
    (key && headers['x-api-key'] !== key) ||
    (token && headers.authorization !== `Bearer ${token}`)
  ) {
    return [401, errorBody('AuthenticationFailed', 'Request could not be authenticated')];
  }
  if (headers['content-type'] !== 'application/json') return [415, ''];
  const context = request['@context'];
  if (version === 'v3' ? context?.['@vocab'] !== EDC : !context?.includes?.(MANAGEMENT)) {
    return [400, errorBody('ValidationFailure', 'the context is not that of this version')];
  }
  if (resource === 'policydefinitions') return [200, definitionsOf(options, request, version)];
  if (!/^dataspace-protocol-http(:2025-1)?$/.test(request.protocol)) {
    return [400, errorBody('ValidationFailure', `no dispatcher for ${request.protocol}`)];
  }
  const provider = providers[request.counterPartyId];
  if (!provider) return [502, errorBody('BadGateway', 'Failed to connect to the counter-party')];
  return provider.refusal
    ? [502, errorBody('BadGateway', provider.refusal)]
    : [200, catalogueOf(provider, request)];
}

export async function startConnector(options: StandIn) {
  const exchanges: Exchange[] = [];
  const server = createServer(async (incoming, response) => {
    const request = JSON.parse((await text(incoming)) || 'null');
    const exchange: Exchange = { path: incoming.url ?? '', headers: incoming.headers, request };
    const index = exchanges.push(exchange) - 1;
    if (options.intercept?.(response, exchange, index)) return;
    [exchange.status, exchange.answer] = answerTo(options, exchange);
    response
      .writeHead(exchange.status, { 'content-type': 'application/json' })
      .end(exchange.answer);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/management`,
    exchanges,
    async stop() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
