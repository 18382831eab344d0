import pg from 'pg';

// A connection URL may lack a host, which `URL` refuses, so only its query is parsed here.

function split(url: string): [string, URLSearchParams] {
  const [, address = '', query] = /^([^?]*)\??([^#]*)/.exec(url)!;
  return [address, new URLSearchParams(query)];
}

function withParameter(url: string, name: string, value: string): string {
  const [address, parameters] = split(url);
  parameters.set(name, value);
  return `${address}?${parameters.toString()}`;
}

const parameterOf = (url: string, name: string) => split(url)[1].getAll(name).at(-1) || undefined;

/** Prisma's way to name a schema. The driver ignores it. */
export const schemaIn = (url: string) => parameterOf(url, 'schema');

/** The driver checks the certificate in these modes, but warns that its next version will not. */
export function withCertificateCheck(url: string): string {
  const checks = /^(prefer|require|verify-ca)$/.test(parameterOf(url, 'sslmode') ?? '');
  if (!checks || parameterOf(url, 'uselibpqcompat') === 'true') return url;
  return withParameter(url, 'sslmode', 'verify-full');
}

export function withSearchPath(url: string, schema: string): string {
  const earlier = parameterOf(url, 'options') ?? process.env.PGOPTIONS ?? '';
  const path = pg.escapeIdentifier(schema).replace(/[\s\\]/g, '\\$&');
  return withParameter(url, 'options', `${earlier} -c search_path=${path}`.trim());
}
