import { READER_REVISION } from '../../odrl/index.js';
import { jsonRows, plainArray, sql, type Db } from '../database/sql.js';

// While a change of vocabulary waits, each policy that it touches has a row here, which comes to
// hold the policy as it will be. The row goes when its policy is written again or deleted.

const UNREAD = { readerRevision: { lt: READER_REVISION } };

export async function markTouched(db: Db, policyIds: readonly string[]): Promise<void> {
  if (policyIds.length === 0) return;
  await db.query(sql`
    INSERT INTO touched_policy (policy_id) SELECT unnest(${plainArray(policyIds)})
    ON CONFLICT DO NOTHING`);
}

export async function clearTouched({ prisma }: Db): Promise<void> {
  await prisma.touchedPolicy.deleteMany();
}

/** The next policies that have yet to be read under the wanted vocabularies. */
export async function selectUnread({ prisma }: Db, after: number, take: number): Promise<number[]> {
  const where = { policyId: { gt: after }, ...UNREAD };
  const rows = await prisma.touchedPolicy.findMany({
    where,
    select: { policyId: true },
    orderBy: { policyId: 'asc' },
    take,
  });
  return rows.map(({ policyId }) => Number(policyId));
}

/** Those that wait for the reader are counted there. */
export function countUnread({ prisma }: Db): Promise<number> {
  const policy = { triedRevision: { gte: READER_REVISION } };
  return prisma.touchedPolicy.count({ where: { ...UNREAD, policy } });
}

/** Gives the number of rows that had no outcome yet. */
export async function saveOutcomes(
  db: Db,
  outcomes: readonly (readonly [policyId: string, json: string])[],
) {
  if (outcomes.length === 0) return 0;
  const rows = await db.query(sql`
    UPDATE touched_policy SET outcome = given.outcome, reader_revision = ${READER_REVISION} FROM ROWS FROM (
      unnest(${plainArray(outcomes.map(([id]) => id))}), ${jsonRows(outcomes.map(([, json]) => json))}
    ) given (id, outcome)
    WHERE policy_id = given.id AND reader_revision < ${READER_REVISION} RETURNING policy_id`);
  return rows.length;
}

/** The next outcomes, until they come to `bytes`. The first is always among them. */
export function selectOutcomes(db: Db, after: number, limit: number, bytes: number) {
  return db.query<{ id: string; outcome: string }>(sql`
    SELECT policy_id AS id, outcome FROM (
      SELECT *, sum(octet_length(outcome)) OVER (ORDER BY policy_id) - octet_length(outcome) AS before
      FROM (SELECT * FROM touched_policy WHERE policy_id > ${after} ORDER BY policy_id LIMIT ${limit}) next
    ) touched
    WHERE before < ${bytes}::float8 ORDER BY policy_id`);
}
