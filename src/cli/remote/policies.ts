import { definitionOf } from '../../core/index.js';
import type { Problem } from '../../model/index.js';
import { CommandError, EXIT } from '../exit.js';
import { checkExpected } from '../expect.js';
import type { JsonFlag } from '../flags.js';
import { showProgress } from '../progress.js';
import { count, report, warn } from '../terminal.js';
import { pagesOf, type Page } from './pages.js';

export const LISTED = 'id uid fingerprint termsFingerprint labels catalogue dataset title';

export interface Listed extends Record<'uid' | 'catalogue' | 'dataset' | 'title', string | null> {
  readonly id: string;
  readonly labels: readonly string[];
}

/** What to call a stored policy, and where it is from. An encoded offer id tells nobody anything. */
export function policyName({ uid, catalogue, dataset, title }: Listed): string {
  const definition = definitionOf(uid);
  const place = catalogue && [catalogue, dataset].filter(Boolean).join(': ');
  const offer = definition === undefined ? uid : `offer ${definition}`;
  const parts =
    (title ?? definition)
      ? [title ?? dataset, `(${[place, offer].filter(Boolean).join(', ')})`]
      : [uid, place && `(${place})`];
  return parts.filter(Boolean).join('  ');
}

export interface SearchFlags extends JsonFlag {
  readonly expect?: 'SOME' | 'NONE';
  readonly first: number;
}

/** Fetches the pages of a search, prints its matches and holds them against `--expect`. */
export async function reportSearch<Match>(
  flags: SearchFlags,
  fetchPage: (range: object) => Promise<Page<Match> & { warnings: readonly Problem[] }>,
  linesOf: (match: Match) => string | string[],
): Promise<void> {
  if (flags.first === 0) throw new CommandError(EXIT.usage, '--first must be at least 1.');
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
    ...matches.flatMap(linesOf),
    `${count(matches.length, 'match', 'matches')}${hasMore ? ', and more (--first all shows them)' : ''}.`,
  ]);
  const isOpen = matches.length === 0 && warnings.some(({ code }) => code === 'UNDECIDED');
  const outcome = matches.length > 0 ? 'SOME' : isOpen ? 'UNDECIDED' : 'NONE';
  checkExpected(flags.expect && [flags.expect], [outcome]);
}
