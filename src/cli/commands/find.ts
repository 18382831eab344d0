import type { Problem } from '../../model/index.js';
import { CommandError, EXIT } from '../exit.js';
import { readingOf, type PickFlags, type ReadingFlags, type RemoteFlags } from '../flags.js';
import { connect } from '../remote/client.js';
import { filterOf, type FilterFlags } from '../remote/filter.js';
import type { Page } from '../remote/pages.js';
import {
  LISTED,
  policyName,
  reportSearch,
  type Listed,
  type SearchFlags,
} from '../remote/policies.js';
import { readText } from '../remote/text.js';

const SEARCHES = {
  EQUIVALENT: { field: 'findEquivalentPolicies', declare: '$by: Sameness', pass: 'by: $by' },
  CONTAINING: { field: 'findContainingPolicies', declare: '', pass: '' },
  CONTAINED: {
    field: 'findContainedPolicies',
    declare: '$includeEmpty: Boolean',
    pass: 'includeEmpty: $includeEmpty',
  },
  OVERLAPPING: { field: 'findOverlappingPolicies', declare: '', pass: '' },
} as const;

export type Search = keyof typeof SEARCHES;

export interface FindFlags extends RemoteFlags, ReadingFlags, FilterFlags, SearchFlags, PickFlags {
  readonly by?: string;
  readonly includeEmpty?: boolean;
}

interface Match {
  readonly policy: Listed;
  readonly comparison: { relation: string; exact: boolean };
}

interface Answer {
  readonly matches: Page<Match> & { warnings: readonly Problem[] };
}

function queryOf(search: Search): string {
  const { field, declare, pass } = SEARCHES[search];
  return `query Find($policy: PolicyInput!, $filter: PolicyFilter, $first: Int, $after: String ${declare}) {
    matches: ${field}(policy: $policy, filter: $filter, first: $first, after: $after ${pass}) {
      nodes {
        policy { ${LISTED} }
        comparison { relation exact sameTerms }
      }
      pageInfo { hasNextPage endCursor }
      warnings { code message path }
    }
  }`;
}

export async function find(search: Search, file: string, flags: FindFlags): Promise<void> {
  const { by, includeEmpty } = flags;
  if (by && search !== 'EQUIVALENT') throw usage('--by goes only with `find equivalent`.');
  if (includeEmpty && search !== 'CONTAINED') {
    throw usage('--include-empty goes only with `find contained`.');
  }
  const request = connect(flags.url);
  const variables = {
    policy: {
      ...readingOf(flags),
      uid: flags.uid,
      index: flags.index,
      document: await readText(file),
    },
    filter: await filterOf(request, flags),
    by,
    includeEmpty,
  };
  const fetchPage = async (range: object) =>
    (await request<Answer>(queryOf(search), { ...variables, ...range })).matches;

  await reportSearch(flags, fetchPage, lineOf);
}

const usage = (message: string) => new CommandError(EXIT.usage, message);

function lineOf({ policy, comparison }: Match): string {
  return [
    policy.id,
    comparison.relation.padEnd('CONTAINED_IN'.length),
    policyName(policy),
    !comparison.exact && '(not exact)',
  ]
    .filter(Boolean)
    .join('  ')
    .trimEnd();
}
