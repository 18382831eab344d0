export const where = (leftOperand: string, operator: string, rightOperand: unknown) => ({
  leftOperand,
  operator,
  rightOperand,
});

export const policyWith = (properties: object) =>
  JSON.stringify(
    { '@context': 'http://www.w3.org/ns/odrl.jsonld', '@type': 'Set', ...properties },
    null,
    2,
  );

export const mayRead = (...constraint: object[]) => ({
  permission: [{ action: 'read', constraint }],
});

export const policy = (...constraint: object[]) => policyWith(mayRead(...constraint));

export const catalogueOf = (datasets: { id: string; offers: object[] }[]) =>
  JSON.stringify({
    '@context': ['https://w3id.org/dspace/2025/1/context.jsonld'],
    '@type': 'Catalog',
    dataset: datasets.map(({ id, offers }) => ({
      '@id': id,
      '@type': 'Dataset',
      hasPolicy: offers.map((terms, n) => ({ '@id': `${id}:${n}`, '@type': 'Offer', ...terms })),
    })),
  });
