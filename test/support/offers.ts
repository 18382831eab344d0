import { ODRL_CONTEXT } from './registry.js';

export const EX = 'http://example.org/';
export const CX = 'https://w3id.org/catenax/policy/';
export const CX_2025 = 'https://w3id.org/catenax/2025/9/policy/';

export const is = (
  leftOperand: string,
  operator: string,
  rightOperand: unknown,
  unit?: string,
) => ({
  leftOperand,
  operator,
  rightOperand,
  unit,
});
export const may = (action: string | string[], ...constraint: object[]) => ({ action, constraint });
export const use = (...constraint: object[]) => may('use', ...constraint);
export const pay = (operator: string, amount: number, unit = 'EUR', ...more: object[]) =>
  may('compensate', is('payAmount', operator, amount, unit), ...more);

/** A policy from its permissions, or from all its keys. */
export const set = (body: object) =>
  JSON.parse(
    JSON.stringify({
      '@context': ODRL_CONTEXT,
      '@type': 'Set',
      ...(Array.isArray(body) ? { permission: body } : body),
    }),
  );

/** Each dataset has the title "The NAME", and offers with new ids. */
export function market(datasets: Record<string, object[]>, participantId = 'urn:provider') {
  const offerOf = (body: object) => ({
    ...set(body),
    '@type': 'Offer',
    uid: `urn:offer:${++lastId}`,
  });
  return {
    '@context': { dcat: 'http://www.w3.org/ns/dcat#', odrl: 'http://www.w3.org/ns/odrl/2/' },
    '@type': 'dcat:Catalog',
    participantId,
    'dcat:dataset': Object.entries(datasets).map(([id, offers]) => ({
      '@id': EX + id,
      '@type': 'dcat:Dataset',
      'http://purl.org/dc/terms/title': `The ${id}`,
      'odrl:hasPolicy': offers.map(offerOf),
    })),
  };
}

let lastId = 0;
