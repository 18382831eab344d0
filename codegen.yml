schema: schema.graphql
generates:
  src/server/graphql/generated/types.ts:
    plugins: [typescript, typescript-resolvers]
    config:
      useTypeImports: true
      enumsAsTypes: true
      immutableTypes: true
      useIndexSignature: true
      strictScalars: true
      contextType: ../context.js#Context
      scalars:
        Document: ../../work/json-text.js#JsonText
        DateTime: Date
        JSON: unknown
      mappers:
        Policy: ../../../store/index.js#StoredPolicy
        DuplicateGroup: ../../../store/index.js#DuplicateGroup as DuplicateGroupModel
        NormalPolicy: ../models.js#NormalModel
        Comparison: ../models.js#ComparisonModel
        RuleSet: ../models.js#RuleSetModel
        Deduplication: ../models.js#DeduplicationModel
