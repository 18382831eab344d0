// Writes the resolvers' types and the page's typed operations from schema.graphql. It calls the
// generator's core, as its command is slow to load and needs a newer Node than we do.
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

// As CommonJS, so that the plugins and this file share one copy of graphql.
const require = createRequire(import.meta.url);
const { codegen } = require('@graphql-codegen/core');
const { buildASTSchema, concatAST, parse, Source, validate } = require('graphql');

const OPERATIONS = 'web/api/operations';

const read = (path) => parse(new Source(fs.readFileSync(path, 'utf8'), path));
const schema = read('schema.graphql');
const schemaAst = buildASTSchema(schema);

async function generate(filename, plugins, config, documents = []) {
  const text = await codegen({
    filename,
    schema,
    schemaAst,
    documents,
    plugins: plugins.map((name) => ({ [name]: {} })),
    pluginMap: Object.fromEntries(
      plugins.map((name) => [name, require(`@graphql-codegen/${name}`)]),
    ),
    config: {
      useTypeImports: true,
      enumsAsTypes: true,
      immutableTypes: true,
      strictScalars: true,
      ...config,
    },
  });
  fs.mkdirSync(dirname(filename), { recursive: true });
  fs.writeFileSync(filename, text);
}

await generate('src/server/graphql/generated/types.ts', ['typescript', 'typescript-resolvers'], {
  useIndexSignature: true,
  contextType: '../context.js#Context',
  scalars: { Document: '../../work/json-text.js#JsonText', DateTime: 'Date', JSON: 'unknown' },
  mappers: {
    Policy: '../../../store/index.js#StoredPolicy',
    DuplicateGroup: '../../../store/index.js#DuplicateGroup as DuplicateGroupModel',
    Vocabulary: '../../../store/index.js#StoredVocabulary',
    NormalPolicy: '../models.js#NormalModel',
    Comparison: '../models.js#ComparisonModel',
    EventDecision: '../models.js#EventDecisionModel',
    Check: '../models.js#CheckModel',
    DatasetCheck: '../../../core/index.js#DatasetCheck as DatasetCheckModel',
    CatalogueImport: '../../../registry/index.js#CatalogueImport as CatalogueImportModel',
    RuleSet: '../models.js#RuleSetModel',
    Deduplication: '../models.js#DeduplicationModel',
  },
});

const files = fs.readdirSync(OPERATIONS).filter((name) => name.endsWith('.graphql'));
const document = concatAST(files.sort().map((name) => read(join(OPERATIONS, name))));
const misfits = validate(schemaAst, document);
if (misfits.length > 0) {
  console.error(misfits.join('\n\n'));
  process.exit(1);
}
await generate(
  'web/api/generated/operations.ts',
  ['typescript', 'typescript-operations', 'typed-document-node'],
  {
    documentMode: 'string',
    onlyOperationTypes: true,
    skipTypename: true,
    avoidOptionals: { field: true },
    scalars: {
      Document: { input: 'string', output: 'unknown' },
      DateTime: 'string',
      JSON: 'unknown',
    },
  },
  [{ document }],
);
