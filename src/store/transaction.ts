import type pg from 'pg';
import type { Sql } from './database/sql.js';

/** Commits if `work` succeeds. `begin` opens the transaction; its settings end with it. */
export async function inTransaction<Result>(
  pool: pg.Pool,
  begin: string,
  work: (sql: Sql) => Promise<Result>,
): Promise<Result> {
  const client = await pool.connect();
  try {
    await client.query(begin);
    const result = await work(client);
    await client.query('COMMIT');
    client.release();
    return result;
  } catch (error) {
    // Closing the connection rolls back, also where a statement is stuck or the server is gone.
    client.release(true);
    throw error;
  }
}

/** Several reads that see the same moment. */
export function inSnapshot<Result>(pool: pg.Pool, work: (sql: Sql) => Promise<Result>) {
  return inTransaction(pool, 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY', work);
}
