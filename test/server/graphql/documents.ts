export const EX = 'http://example.org/';

export const policy = (rest: object) => ({
  '@context': 'http://www.w3.org/ns/odrl.jsonld',
  '@type': 'Set',
  ...rest,
});

export const constraint = (operand: string, operator: string, rightOperand: unknown) => ({
  leftOperand: EX + operand,
  operator,
  rightOperand,
});

/** Permits reading from age `low` up to but not at `high`. */
export const ages = (low: number, high: number, rest = {}) =>
  policy({
    permission: [
      {
        action: 'read',
        constraint: [constraint('age', 'gteq', low), constraint('age', 'lt', high)],
      },
    ],
    ...rest,
  });

export const manyTargets = (count: number) =>
  policy({
    permission: Array.from({ length: count }, (_, i) => ({
      action: 'read',
      target: `${EX}asset/${i}`,
      constraint: [constraint('age', 'gteq', i)],
    })),
  });

/** A short policy whose diagram doubles with each pair of attributes. */
export const tangled = (pairs: number) =>
  policy({
    permission: Array.from({ length: pairs }, (_, i) => ({
      action: 'read',
      constraint: [constraint(`a${i}`, 'lt', 1), constraint(`b${i}`, 'lt', 1)],
    })),
  });

export const offer = (id: string, minimumAge: number) => ({
  '@id': `urn:offer:${id}`,
  '@type': 'Offer',
  permission: [{ action: 'use', constraint: [constraint('age', 'gteq', minimumAge)] }],
});

export const catalogue = (datasets: Record<string, object[]>) => ({
  '@context': ['https://w3id.org/dspace/2025/1/context.jsonld'],
  '@id': 'urn:catalogue:1',
  '@type': 'Catalog',
  participantId: 'urn:provider:1',
  dataset: Object.entries(datasets).map(([id, hasPolicy]) => ({
    '@id': `urn:dataset:${id}`,
    '@type': 'Dataset',
    hasPolicy,
  })),
});

export const NORMALISE = `query ($document: Document!) {
  normalisePolicy(policy: {document: $document}) { fingerprint }
}`;

export const REGISTER = `mutation ($input: RegisterPolicyInput!) {
  registerPolicy(input: $input) { created policy { id fingerprint termsFingerprint } }
}`;

export const REGISTER_ALL = `mutation ($inputs: [RegisterPolicyInput!]!) {
  registerPolicies(inputs: $inputs) {
    registered { created policy { id uid fingerprint } }
    failed { index uid problem { code message path } }
  }
}`;

export const SEARCHES = [
  'findEquivalentPolicies',
  'findContainingPolicies',
  'findContainedPolicies',
  'findOverlappingPolicies',
];

/** Follows the cursor of a query that takes `$after` to its end. */
export async function allNodes(api, query: string, variables = {}) {
  const nodes = [];
  for (let after = null; ;) {
    const page = await api.ask(query, { ...variables, after });
    nodes.push(...page.nodes);
    if (!page.pageInfo.hasNextPage) return nodes;
    after = page.pageInfo.endCursor;
  }
}

export function search(
  api,
  field: string,
  policy: object,
  { first = 50, filter = {}, more = '' } = {},
) {
  const query = `query ($policy: PolicyInput!, $filter: PolicyFilter, $first: Int, $after: String) {
    ${field}(policy: $policy, filter: $filter, first: $first, after: $after ${more}) {
      nodes { policy { id uid } comparison { relation } }
      pageInfo { hasNextPage endCursor }
    }
  }`;
  return allNodes(api, query, { policy, filter, first });
}
