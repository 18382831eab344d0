import { readFileSync } from 'node:fs';
import { createDatabaseUrl, runSql } from './database.js';

export const fixture = (name: string) =>
  readFileSync(new URL(`../fixtures/${name}`, import.meta.url), 'utf8');

/** The URL of a new database that holds a dump, not yet migrated. */
export async function loadDump(name: string): Promise<string> {
  const url = await createDatabaseUrl();
  await runSql(url, fixture(name));
  return url;
}

/** Places in misread.sql, which release 0.1.0 wrote. */
export const MISREAD = {
  policies: 271,
  daily: '1',
  annual: '2',
  child: '3',
  german: '4',
  refused: '10',
  /** ODRL 2.1 JSON, in which the release saw no uid. */
  renamed: '57',
};
