import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { PrismaPg } from '@prisma/adapter-pg';
import { bindMigrationAwareSqlAdapterFactory } from '@prisma/driver-adapter-utils';
import * as engine from '@prisma/schema-engine-wasm/schema_engine_bg';
import { beforeAll, expect, test } from 'vitest';
import { migrate } from '../../../src/store/database/migrate.js';
import { createDatabaseUrl, runSql } from '../../support/database.js';

const SCHEMA = readFileSync('prisma/schema.prisma', 'utf8');
let migrated: string[];

beforeAll(async () => {
  const entry = createRequire(import.meta.url).resolve('@prisma/schema-engine-wasm');
  const { instance } = await WebAssembly.instantiate(
    readFileSync(entry.replace(/\.js$/, '_bg.wasm')),
    { './schema_engine_bg.js': engine },
  );
  engine.__wbg_set_wasm(instance.exports);
  const url = await createDatabaseUrl();
  await migrate(url);
  migrated = await describeTables(url);
});

/** A line for each column, index and foreign key. */
async function describeTables(url: string): Promise<string[]> {
  const rows = await runSql(
    url,
    `SELECT concat_ws(' ', table_name, column_name, udt_name, datetime_precision, is_nullable, column_default) AS line
       FROM information_schema.columns WHERE table_schema = 'public'
     UNION SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'
     UNION SELECT conname || ' ' || pg_get_constraintdef(oid) FROM pg_constraint WHERE contype = 'f'`,
  );
  // Prisma has no words for a fill factor, a condition, or the R-tree's further column.
  return rows
    .map(({ line }) => line.replace(/ WITH \(fillfactor.*| WHERE .*|(?<=gist \(area\)).*/, ''))
    .filter((line) => !line.includes('_prisma_migrations'))
    .sort();
}

/** The tables that Prisma's own engine creates for a schema. */
async function tablesOf(content: string) {
  const url = await createDatabaseUrl();
  const adapter = new PrismaPg({ connectionString: url, max: 1 }, { schema: 'public' });
  const differ = await engine.SchemaEngine.new(
    { datamodels: [['schema.prisma', content]] },
    () => undefined,
    bindMigrationAwareSqlAdapterFactory(adapter),
  );
  const { stdout } = await differ.diff({
    from: { tag: 'empty' },
    to: { tag: 'schemaDatamodel', files: [{ path: 'schema.prisma', content }] },
    script: true,
    exitCode: false,
    filters: { externalTables: [], externalEnums: [] },
  });
  await runSql(url, stdout);
  return describeTables(url);
}

test('schema.prisma describes what the migrations build', async () => {
  expect(await tablesOf(SCHEMA)).toEqual(migrated);
});

test('the comparison notices a column, a foreign key and an index that differ', async () => {
  const changed = SCHEMA.replace('offerCount Int ', 'offerCount BigInt ')
    .replace(/(?<=model PolicyTag [^}]*)onDelete: Cascade/, 'onDelete: Restrict')
    .replace('@@index([documentId])', '');
  const tables = await tablesOf(changed);
  expect(migrated.filter((line) => !tables.includes(line))).toEqual([
    expect.stringContaining('policy_document_id_idx'),
    expect.stringContaining('offer_count'),
    expect.stringContaining('policy_tag_policy_id_fkey'),
  ]);
});
