import { checkLines, USABILITY_WORDS } from '../../src/core/reports.js';
import {
  findMatches,
  findUsable,
  type Match,
  type Search,
  type UsableMatch,
} from '../api/registry.js';
import type { Page, Problem, Relation, Verdict } from '../api/types.js';
import { box, card, element, fill, form, labelled, select, submitButton } from '../ui/dom.js';
import { policyInput, type Draft, type PolicyField } from '../ui/policy-field.js';
import { warningNotice } from '../ui/problems.js';
import { capitalised, counted } from '../ui/words.js';
import { filterControls } from './filter-controls.js';
import { pagedList } from './paged-list.js';
import { policyRow } from './policy-row.js';

export type OpenInCompare = (left: Draft, right: Draft) => void;

const RELATIONS: Record<Relation, string> = {
  EQUIVALENT: 'Means the same',
  CONTAINS: 'Contains yours',
  CONTAINED_IN: 'Contained in yours',
  OVERLAPS: 'Overlaps yours',
  DISJOINT: 'Nothing in common',
};

function badge({ relation, exact, sameTerms }: Verdict): HTMLElement {
  return element(
    'span',
    { className: 'badge' },
    RELATIONS[relation],
    !exact && ', not exact',
    relation === 'EQUIVALENT' && !sameTerms && ', on different terms',
  );
}

function usable({ check }: UsableMatch) {
  const words = capitalised(USABILITY_WORDS[check.usability]);
  return { badge: element('span', { className: 'badge' }, words), lines: checkLines(check) };
}

export function searchPanel(field: PolicyField, openInCompare: OpenInCompare) {
  const kind = select<Search | 'findUsablePolicies'>({
    findEquivalentPolicies: 'Mean the same as yours',
    findContainingPolicies: 'Contain yours',
    findContainedPolicies: 'Are contained in yours',
    findOverlappingPolicies: 'Overlap yours',
    findUsablePolicies: 'Let you do what yours asks',
  });
  const filters = filterControls();
  const matches = pagedList();
  const notices = element('div');

  function clear(): void {
    matches.clear();
    fill(notices);
  }

  function search(): void {
    // Every page answers the question as it was first asked.
    const [draft, chosen, filter] = [field.draft(), kind.value, filters.get()];
    const policy = policyInput(draft);
    const open = { text: 'Open in Compare', run: (stored: Draft) => openInCompare(stored, draft) };
    const undecided: Problem[] = [];
    fill(notices);
    const at = new Date().toISOString();
    matches.show<Match | UsableMatch>({
      activity: 'Searching',
      async load(after, signal) {
        const page = await field.attempt<
          Page<Match | UsableMatch> & { warnings: readonly Problem[] }
        >(() =>
          chosen === 'findUsablePolicies'
            ? findUsable({ policy, filter, after, at }, signal)
            : findMatches(chosen, { policy, filter, after }, signal),
        );
        if (!page) return undefined;
        field.showWarnings(page.warnings.filter(({ code }) => code !== 'UNDECIDED'));
        undecided.push(...page.warnings.filter(({ code }) => code === 'UNDECIDED'));
        fill(notices, warningNotice(undecided));
        return page;
      },
      render: (match) =>
        policyRow(
          match.policy,
          [open],
          'check' in match ? usable(match) : { badge: badge(match.comparison) },
        ),
      summarise: (shown, hasMore) =>
        shown === 0
          ? `No stored policy ${undecided.length > 0 ? 'is known to match' : 'matches'}.`
          : `${counted(shown, 'match', 'matches')}${hasMore ? ' so far' : ''}.`,
    });
  }

  kind.addEventListener('change', clear);
  const question = form(
    search,
    box(
      'actions',
      labelled('Find policies that', kind),
      ...filters.controls,
      submitButton('Search'),
    ),
  );
  return { element: card('Search', question, notices, matches.element), search, clear };
}
