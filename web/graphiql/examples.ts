// The documents are inline, as GraphiQL marks an object in a `Document` variable as an error.

const forAges = (operator: string, age: number) => `"""
    @prefix : <http://www.w3.org/ns/odrl/2/> .
    [] a :Set ; :permission [
      :action :read ;
      :constraint [
        :leftOperand <urn:example:age> ;
        :operator :${operator} ; :rightOperand ${age} ] ] .
    """`;

export const EXAMPLE_QUERIES = [
  `# Press Ctrl+Enter to run this.
query Compare {
  comparePolicies(
    left: { document: ${forAges('gteq', 18)} }
    right: { document: ${forAges('lt', 65)} }
  ) {
    relation
    exact
    onlyLeft { text }
    permittedByBoth { text }
    onlyRight { text }
  }
}
`,
  `# Policies have the same fingerprint
# exactly when they mean the same.
query Normalise {
  normalisePolicy(
    policy: { document: ${forAges('gteq', 18)} }
  ) {
    fingerprint
    rules { text }
    export(format: JSON_LD)
  }
}
`,
  `# Stores a policy. Doing so again
# returns the same record.
mutation Register {
  registerPolicy(
    input: { labels: ["example"], document: ${forAges('gteq', 18)} }
  ) {
    created
    policy { id fingerprint }
  }
}
`,
  `# Finds the policy of the Register tab,
# once that has been run.
query Search {
  findContainingPolicies(
    policy: { document: ${forAges('gteq', 21)} }
    first: 10
  ) {
    nodes {
      policy { id labels }
      comparison { relation }
    }
    pageInfo { hasNextPage endCursor }
  }
}
`,
  `# Groups the offers of a catalogue by
# their terms. Stores nothing.
query Deduplicate {
  deduplicateCatalogue(input: { document: """
    @prefix : <http://www.w3.org/ns/odrl/2/> .
    @prefix dcat: <http://www.w3.org/ns/dcat#> .
    @prefix ex: <https://example.com/> .
    ex:city a dcat:Catalog ; dcat:dataset ex:air .
    ex:air a dcat:Dataset ; :hasPolicy ex:a, ex:b .
    ex:a a :Offer ; :permission [ :action :use ] .
    ex:b a :Offer ;
      :permission [ :action :use, :print ] .
    """ }
  ) {
    offerCount
    groups { text offers { dataset } }
    duplicates { offer { uid } by { uid } }
  }
}
`,
];
