import type { TagFilter } from '../tags.js';
import {
  hasTags,
  packed,
  policiesOfMeaning,
  POLICY_COLUMNS,
  policyWithId,
  type PolicyRow,
} from './fragments.js';
import { Parameters, type Sql } from './sql.js';

export interface PolicySelection {
  readonly fingerprint?: string;
  readonly termsFingerprint?: string;
  readonly filter?: TagFilter;
  readonly after: number;
  readonly limit: number;
}

/** The oldest policies after an id that have the fingerprints given and pass the filter. */
export async function listPolicies(sql: Sql, selection: PolicySelection): Promise<PolicyRow[]> {
  const parameters = new Parameters();
  const { rows } = await sql.query<PolicyRow>(
    `SELECT ${POLICY_COLUMNS}
    FROM (${selectIds(selection, parameters)}) page, ${policyWithId('page.id')}
    ORDER BY page.id`,
    parameters.values,
  );
  return rows;
}

/** Starts from the index that is likely to list the fewest, and checks the rest row by row. */
function selectIds(selection: PolicySelection, parameters: Parameters): string {
  const { fingerprint, termsFingerprint, filter } = selection;
  const after = parameters.add(selection.after, 'bigint');
  const limit = parameters.add(selection.limit, 'integer');
  const meaning =
    fingerprint &&
    `(SELECT id FROM meaning WHERE fingerprint = ${packed(parameters.add(fingerprint, 'text'))})`;
  const terms = termsFingerprint && packed(parameters.add(termsFingerprint, 'text'));

  if (meaning && !terms) return policiesOfMeaning({ meaning, after, limit }, filter, parameters);

  if (filter && (!terms || filter.narrow)) {
    const same = terms
      ? `(SELECT terms_fingerprint = ${terms} ${meaning ? `AND meaning_id = ${meaning}` : ''}
          FROM policy WHERE policy.id = t.policy_id)`
      : 'true';
    return `SELECT tagged.id FROM unnest(${parameters.add(filter.lead, 'bigint[]')}) lead (tag),
      LATERAL (
        SELECT policy_id AS id FROM policy_tag t
        WHERE (t.tag, t.policy_id) > (lead.tag, ${after}) AND t.tag <= lead.tag
          AND ${same} AND ${hasTags('t.policy_id', filter.rest, parameters)}
        ORDER BY t.tag, t.policy_id LIMIT ${limit}
      ) tagged
      ORDER BY tagged.id LIMIT ${limit}`;
  }

  if (!terms) return `SELECT id FROM policy WHERE id > ${after} ORDER BY id LIMIT ${limit}`;

  const [column, value] = meaning ? ['meaning_id', meaning] : ['terms_fingerprint', terms];
  const passes = filter
    ? `${hasTags('p.id', { all: [], any: filter.lead }, parameters)}
      AND ${hasTags('p.id', filter.rest, parameters)}`
    : 'true';
  return `SELECT id FROM policy p
    WHERE (${column}, id) > (${value}, ${after}) AND ${column} <= ${value}
      ${meaning ? `AND terms_fingerprint = ${terms}` : ''} AND ${passes}
    ORDER BY ${column}, id LIMIT ${limit}`;
}
