/** Generates catalogues whose answer is known by construction. */

const CX = 'https://w3id.org/catenax/policy/';

const atom = (leftOperand, operator, rightOperand) => ({ leftOperand, operator, rightOperand });

/** The same terms in three spellings: plain, as EDC writes them, and split into two ranges. */
function spell(terms: number, spelling: number, dataset: string, count = 10) {
  const purpose = `purpose-${terms}`;
  if (spelling === 0) {
    const constraint = [atom(`${CX}UsagePurpose`, 'eq', purpose), atom('count', 'lteq', count)];
    return { permission: [{ action: 'use', constraint }] };
  }
  if (spelling === 1) {
    const prefixed = (left, operator, right) => ({
      'odrl:leftOperand': { '@id': left },
      'odrl:operator': { '@id': operator },
      'odrl:rightOperand': right,
    });
    const and = [
      prefixed('odrl:count', 'odrl:lt', String(count + 1)),
      prefixed('cx-policy:UsagePurpose', 'odrl:eq', purpose),
    ];
    return {
      'odrl:permission': {
        'odrl:target': dataset,
        'odrl:action': { 'odrl:type': 'USE' },
        'odrl:constraint': { 'odrl:and': and },
      },
      'odrl:prohibition': [],
    };
  }
  const or = [
    atom('count', 'lteq', 5),
    { and: [atom('count', 'gt', 5), atom('count', 'lteq', count)] },
  ];
  const constraint = [{ or }, atom('cx-policy:UsagePurpose', 'isAnyOf', [purpose])];
  return { target: dataset, permission: [{ action: 'use', constraint }] };
}

/**
 * Three offers, whose ids say what is planted. The second is a reworded `duplicate` of the first,
 * or a near miss: `narrower` by one use, or from another assigner. The third has other terms.
 */
export function plantedDataset(index: number, termSets: number) {
  const id = `asset-${index}`;
  const half = termSets / 2;
  const terms = index % half;
  const round = Math.floor(index / half);
  const offer = (kind: string, body) => ({ '@id': `${kind}:${index}`, '@type': 'Offer', ...body });
  const reworded = (count?: number) => spell(terms, (round + 1) % 3, id, count);
  const second = [
    () => offer('duplicate', reworded()),
    () => offer('narrower', reworded(9)),
    () => offer('resold', { assigner: 'did:web:reseller.example', ...reworded() }),
    () => offer('duplicate', { assigner: 'did:web:provider.example', ...reworded() }),
  ][round % 4];
  return {
    '@id': id,
    '@type': 'Dataset',
    'dct:title': `Measurements ${index}`,
    hasPolicy: [
      offer('first', spell(terms, round % 3, id)),
      second(),
      offer('other', spell((terms + 1) % half, (round + 2) % 3, id)),
    ],
    distribution: [
      { '@type': 'Distribution', format: 'HttpData-PULL', accessService: 'urn:service' },
    ],
  };
}

/** `termSets` is even and at least 4: half are the terms of first offers, half their near misses. */
export function plantedCatalogue(datasets: number, termSets: number) {
  return {
    '@context': ['https://w3id.org/dspace/2025/1/context.jsonld', { 'cx-policy': CX }],
    '@type': 'Catalog',
    participantId: 'did:web:provider.example',
    dataset: Array.from({ length: datasets }, (_, index) => plantedDataset(index, termSets)),
  };
}
