import pg from 'pg';
import { OdrlError } from '../../model/index.js';
import { PROTOCOL_VIOLATION, withClient } from './connection.js';
import { MIGRATION_LOCK } from './migrate.js';
import type { DatabaseLog } from './settings.js';
import { schemaIn, withSearchPath } from './url.js';

// Release 0.1.0 ignored `?schema=`, so a registry that it made lies in the default schema whatever
// its URL says. The first later version to open a registry settles, in a comment on one of its
// tables, whether such URLs go on meaning it.

const SEPARATE = 'odrl-registry: URLs that name another schema have their own registry.';
const INHERITED = 'odrl-registry: also serves URLs that name a schema without a registry.';
const MAY_NOT_COMMENT = /^(42501|25006)$/;

/** The schema of the registry that `url` means. One that the URL names is created if need be. */
export function chooseSchema(url: string, log?: DatabaseLog): Promise<string> {
  return withClient(url, async (client) => {
    const usual = await currentSchema(client);
    const named = schemaIn(url) ?? usual;
    if (named === undefined) {
      throw refusal('no schema of its search_path can be used. CREATE SCHEMA, or grant USAGE');
    }
    const own = await registryIn(client, named);
    if (own?.comment || own?.used) return named;

    const other = named === usual || !usual ? undefined : await registryIn(client, usual);
    if (usual && other?.used && other.comment !== SEPARATE) {
      await settle(client, usual, INHERITED);
      log?.warn(
        {},
        `The registry is in the schema "${usual}", since release 0.1.0 ignored schema=${named}, and is used there. Remove schema= from DATABASE_URL, or see "Schemas" in docs/operations.md.`,
      );
      return usual;
    }
    await createSchema(client, named);
    if (other?.used) {
      const message = `Starting an empty registry in the schema "${named}". For the one in "${usual}", remove schema= from DATABASE_URL.`;
      log?.warn({}, message);
    }
    return named;
  });
}

/** A URL whose connections find the tables of `schema`. */
export async function enterSchema(url: string, schema: string): Promise<string> {
  if ((await withClient(url, currentSchema)) === schema) return url;
  const entering = withSearchPath(url, schema);
  // A pooler refuses the option, or drops it without a word.
  const path = await withClient(entering, (client) =>
    client.query<{ search_path: string }>('SHOW search_path'),
  ).catch((error: pg.DatabaseError) => {
    if (error.code !== PROTOCOL_VIOLATION) throw error;
  });
  const quoted = pg.escapeIdentifier(schema);
  if (path?.rows[0]?.search_path === quoted) return entering;
  throw refusal(
    `a pooler does not pass on the schema. Run ALTER ROLE … SET search_path = ${quoted}`,
  );
}

/** Records that the migrated registry in `schema` serves only the URLs that lead there. */
export function keepSeparate(url: string, schema: string): Promise<void> {
  return withClient(url, (client) => settle(client, schema, SEPARATE));
}

async function settle(client: pg.Client, schema: string, comment: string): Promise<void> {
  if ((await registryIn(client, schema))?.comment) return;
  const table = `${pg.escapeIdentifier(schema)}.registry_state`;
  await client
    .query(`COMMENT ON TABLE ${table} IS ${pg.escapeLiteral(comment)}`)
    .catch((error: pg.DatabaseError) => {
      if (!MAY_NOT_COMMENT.test(error.code ?? '')) throw error;
    });
}

async function currentSchema(client: pg.Client): Promise<string | undefined> {
  const { rows } = await client.query<{ name: string | null }>('SELECT current_schema() AS name');
  return rows[0]!.name ?? undefined;
}

/** Undefined where the schema has no registry that this role can read. */
async function registryIn(client: pg.Client, schema: string) {
  const { rows } = await client.query<{ comment: string | null }>(
    `SELECT obj_description(c.oid, 'pg_class') AS comment
     FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
     WHERE nspname = $1::text AND relname = 'registry_state'
       AND has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'SELECT')`,
    [schema],
  );
  if (!rows[0]) return undefined;
  const quoted = pg.escapeIdentifier(schema);
  const written = await client.query(
    `SELECT FROM ${quoted}.registry_state
     WHERE last_policy_id > 0 OR EXISTS (SELECT FROM ${quoted}.catalogue)`,
  );
  return { comment: rows[0].comment, used: written.rowCount === 1 };
}

async function createSchema(client: pg.Client, schema: string): Promise<void> {
  // Prisma does not escape a quote, PostgreSQL cuts a long name short, and `$user` is a variable.
  if (/["\p{Cc}]|^\$user$/u.test(schema) || Buffer.byteLength(schema) > 63) {
    throw refusal(`a schema cannot be called ${JSON.stringify(schema)}. Choose another name`);
  }
  await client.query('BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL statement_timeout = 0');
  await client.query(`SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`);
  // IF NOT EXISTS would need the right to create one.
  const { rows } = await client.query<{ usable: boolean }>(
    `SELECT has_schema_privilege(oid, 'USAGE') AS usable FROM pg_namespace WHERE nspname = $1`,
    [schema],
  );
  if (!rows[0]) await client.query(`CREATE SCHEMA ${pg.escapeIdentifier(schema)}`);
  else if (!rows[0].usable) throw refusal(`permission denied for schema ${schema}. Grant USAGE`);
  await client.query('COMMIT');
}

function refusal(faultAndFix: string): OdrlError {
  return new OdrlError('UNAVAILABLE', `Cannot use the database: ${faultAndFix}.`);
}
