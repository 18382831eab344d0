import type { Problem } from '../../model/index.js';
import { CommandError, EXIT } from '../exit.js';
import { checkExpected } from '../expect.js';
import { readingOf, type ReadingFlags, type RemoteFlags } from '../flags.js';
import { showProgress } from '../progress.js';
import { connect } from '../remote/client.js';
import { pagesOf, type Page } from '../remote/pages.js';
import { readText } from '../remote/text.js';
import { count, report, warn } from '../terminal.js';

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

export interface FindFlags extends RemoteFlags, ReadingFlags {
  readonly by?: string;
  readonly includeEmpty?: boolean;
  readonly label?: readonly string[];
  readonly catalogue?: readonly string[];
  readonly dataset?: string;
  readonly assigner?: string;
  readonly expect?: 'SOME' | 'NONE';
  readonly first: number;
  readonly uid?: string;
}

interface Match {
  readonly policy: Record<'uid' | 'catalogue' | 'dataset', string | null> & { id: string };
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
        policy { id uid fingerprint termsFingerprint labels catalogue dataset }
        comparison { relation exact sameTerms }
      }
      pageInfo { hasNextPage endCursor }
      warnings { code message path }
    }
  }`;
}

export async function find(search: Search, file: string, flags: FindFlags): Promise<void> {
  const { by, includeEmpty, label: labels, catalogue: catalogues, dataset, assigner } = flags;
  if (by && search !== 'EQUIVALENT') throw usage('--by goes only with `find equivalent`.');
  if (includeEmpty && search !== 'CONTAINED') {
    throw usage('--include-empty goes only with `find contained`.');
  }
  if (flags.first === 0) throw usage('--first must be at least 1.');
  const request = connect(flags.url);
  const variables = {
    policy: { ...readingOf(flags), uid: flags.uid, document: await readText(file) },
    filter: { labels, catalogues, dataset, assigner },
    by,
    includeEmpty,
  };
  const fetchPage = async (range: object) =>
    (await request<Answer>(queryOf(search), { ...variables, ...range })).matches;

  const matches: Match[] = [];
  const byMessage = new Map<string, Problem>();
  let hasMore = false;
  for await (const page of pagesOf(fetchPage, flags.first)) {
    matches.push(...page.nodes);
    // Every page repeats the query's own warnings, and adds its undecided policies.
    for (const each of page.warnings) byMessage.set(`${each.path} ${each.message}`, each);
    hasMore = page.pageInfo.hasNextPage;
    showProgress('Matches:', matches.length);
  }

  const warnings = [...byMessage.values()];
  if (!flags.json) warn(warnings);
  report(flags, { matches, hasMore, warnings }, () => [
    ...matches.map(lineOf),
    `${count(matches.length, 'match', 'matches')}${hasMore ? ', and more (--first all shows them)' : ''}.`,
  ]);
  const isOpen = matches.length === 0 && warnings.some(({ code }) => code === 'UNDECIDED');
  const outcome = matches.length > 0 ? 'SOME' : isOpen ? 'UNDECIDED' : 'NONE';
  checkExpected(flags.expect && [flags.expect], [outcome]);
}

const usage = (message: string) => new CommandError(EXIT.usage, message);

function lineOf({ policy, comparison }: Match): string {
  return [
    policy.id,
    comparison.relation.padEnd('CONTAINED_IN'.length),
    policy.uid,
    policy.catalogue && `(${[policy.catalogue, policy.dataset].filter(Boolean).join(': ')})`,
    !comparison.exact && '(not exact)',
  ]
    .filter(Boolean)
    .join('  ')
    .trimEnd();
}
