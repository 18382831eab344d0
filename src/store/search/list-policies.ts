import type { TagFilter } from '../tables/policy-tag.js';
import {
  hasTags,
  packed,
  policiesOfMeaning,
  POLICY_COLUMNS,
  policyWithId,
  type PolicyRow,
} from '../sql/fragments.js';
import { Parameters, type Sql } from '../database/sql.js';

export interface Fingerprints {
  readonly fingerprint?: string;
  readonly termsFingerprint?: string;
}

export interface PolicyRange {
  readonly filter?: TagFilter;
  readonly after: number;
  readonly limit: number;
}

/** The oldest policies after an id that have the fingerprints given and pass the filter. */
export async function listPolicies(
  sql: Sql,
  { fingerprint, termsFingerprint }: Fingerprints,
  range: PolicyRange,
): Promise<PolicyRow[]> {
  const parameters = new Parameters();
  const wanted = {
    fingerprint: fingerprint && parameters.add(fingerprint, 'text'),
    termsFingerprint: termsFingerprint && parameters.add(termsFingerprint, 'text'),
  };
  const { rows } = await sql.query<PolicyRow>(
    `SELECT ${POLICY_COLUMNS}
    FROM (${selectIds(wanted, range, parameters)}) page, ${policyWithId('page.id')}
    ORDER BY page.id`,
    parameters.values,
  );
  return rows;
}

/** `listPolicies` for many in one statement. All of them name the same kinds of fingerprint. */
export async function listPoliciesOfEach(
  sql: Sql,
  groups: readonly Fingerprints[],
  range: PolicyRange,
): Promise<PolicyRow[][]> {
  const parameters = new Parameters();
  const column = (name: keyof Fingerprints) =>
    parameters.add(
      groups.map((group) => group[name] ?? null),
      'text[]',
    );
  const wanted = {
    fingerprint: groups[0]?.fingerprint && 'wanted.meaning',
    termsFingerprint: groups[0]?.termsFingerprint && 'wanted.terms',
  };
  const { rows } = await sql.query<PolicyRow & { place: number }>(
    `SELECT wanted.place::integer, ${POLICY_COLUMNS}
    FROM unnest(${column('fingerprint')}, ${column('termsFingerprint')})
        WITH ORDINALITY wanted (meaning, terms, place),
      LATERAL (${selectIds(wanted, range, parameters)}) page, ${policyWithId('page.id')}
    ORDER BY page.id`,
    parameters.values,
  );
  const lists = groups.map((): PolicyRow[] => []);
  for (const row of rows) lists[row.place - 1]!.push(row);
  return lists;
}

/**
 * Starts from the index that is likely to list the fewest, and checks the rest row by row.
 * The fingerprints in `wanted` are SQL expressions.
 */
function selectIds(wanted: Fingerprints, range: PolicyRange, parameters: Parameters): string {
  const { fingerprint, termsFingerprint } = wanted;
  const { filter } = range;
  const after = parameters.add(range.after, 'bigint');
  const limit = parameters.add(range.limit, 'integer');
  const meaning =
    fingerprint && `(SELECT id FROM meaning WHERE fingerprint = ${packed(fingerprint)})`;
  const terms = termsFingerprint && packed(termsFingerprint);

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
