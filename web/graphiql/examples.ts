import { EXAMPLE_CATALOGUE } from '../examples/catalogue.js';
import { POLICIES } from '../examples/policies.js';

const parsed = (text: string): unknown => JSON.parse(text);
const tab = (query: string, variables: object) => ({
  query,
  variables: JSON.stringify(variables, null, 2),
});

export const EXAMPLE_TABS = [
  tab(
    `# Press Ctrl+Enter to run this. The other tabs hold more examples.
# The two policies are under Variables, below.
query Compare($left: Document!, $right: Document!) {
  comparePolicies(left: { document: $left }, right: { document: $right }) {
    relation
    exact
    onlyLeft { text }
    permittedByBoth { text }
    onlyRight { text }
  }
}
`,
    { left: parsed(POLICIES.offer.text), right: parsed(POLICIES.request.text) },
  ),
  tab(
    `# Policies have the same fingerprint exactly when they mean the same.
query Normalise($policy: Document!) {
  normalisePolicy(policy: { document: $policy }) {
    fingerprint
    rules { text }
    export(format: TURTLE)
  }
}
`,
    { policy: parsed(POLICIES.offer.text) },
  ),
  tab(
    `# Stores the offer. Doing so again returns the same record.
mutation Register($policy: Document!) {
  registerPolicy(input: { document: $policy, labels: ["example"] }) {
    created
    policy { id uid fingerprint }
  }
}
`,
    { policy: parsed(POLICIES.offer.text) },
  ),
  tab(
    `# Finds the offer, once the Register tab has stored it.
query Search($policy: Document!) {
  findContainingPolicies(policy: { document: $policy }, first: 10) {
    nodes {
      policy { id uid }
      comparison { relation }
    }
    pageInfo { hasNextPage endCursor }
  }
}
`,
    { policy: parsed(POLICIES.pilot.text) },
  ),
  tab(
    `# Groups the offers of a catalogue by their terms. Stores nothing.
query Deduplicate($catalogue: Document!) {
  deduplicateCatalogue(input: { document: $catalogue }) {
    offerCount
    groups { text offers { dataset } }
    duplicates { offer { uid } by { uid } }
  }
}
`,
    { catalogue: parsed(EXAMPLE_CATALOGUE) },
  ),
];
