import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { migrate, readMigrations } from '../../../src/store/database/migrate.js';
import { createDatabaseUrl, runSql } from '../../support/database.js';

const first = { name: '0001_a', sql: 'CREATE TABLE a (n int); INSERT INTO a VALUES (1);' };
const second = { name: '0002_b', sql: 'INSERT INTO a VALUES (2);' };

test('racing runners apply each migration once, in order', async () => {
  const url = await createDatabaseUrl();
  const runs = await Promise.all(Array.from({ length: 6 }, () => migrate(url, [first, second])));
  expect(runs.flat().sort()).toEqual(['0001_a', '0002_b']);
  expect(await runSql(url, 'TABLE a')).toEqual([{ n: 1 }, { n: 2 }]);
});

test('a failing migration leaves nothing of itself, and keeps those before it', async () => {
  const url = await createDatabaseUrl();
  const broken = { name: second.name, sql: `${second.sql} SELECT 1 / 0;` };
  await expect(migrate(url, [first, broken])).rejects.toThrow('division by zero');
  expect(await runSql(url, 'TABLE a')).toEqual([{ n: 1 }]);
  expect(await migrate(url, [first, second])).toEqual(['0002_b']);
});

test('refuses a database that is newer, or whose history differs', async () => {
  const url = await createDatabaseUrl();
  await migrate(url, [first, second]);
  await expect(migrate(url, [first])).rejects.toThrow('from a newer version');
  await expect(migrate(url, [first, { ...second, sql: '' }])).rejects.toThrow(
    'different migration',
  );
});

test('records the real migrations as Prisma Migrate does', async () => {
  const url = await createDatabaseUrl();
  await migrate(url);
  const sql = 'SELECT migration_name, checksum FROM _prisma_migrations ORDER BY finished_at';
  expect(await runSql(url, sql)).toEqual(
    (await readMigrations()).map(({ name, sql }) => ({
      migration_name: name,
      checksum: createHash('sha256').update(sql).digest('hex'),
    })),
  );
});
