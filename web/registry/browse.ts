import { listPolicies, loadStatistics, type StoredPolicy } from '../api/registry.js';
import { box, card, element, fill, form } from '../ui/dom.js';
import type { Draft } from '../ui/policy-field.js';
import { counted, figure } from '../ui/words.js';
import { filterControls } from './filter-controls.js';
import { pagedList } from './paged-list.js';
import { policyRow } from './policy-row.js';

export function browsePanel(searchWith: (draft: Draft) => void, onDeleted: () => void) {
  const totals = element('p');
  const filters = filterControls();
  const stored = pagedList();

  async function showTotals(signal: AbortSignal): Promise<void> {
    const { policies, distinctMeanings, catalogues, pendingRereads } = await loadStatistics(signal);
    const figures = [
      counted(policies, 'policy', 'policies'),
      counted(distinctMeanings, 'distinct meaning'),
      counted(catalogues, 'catalogue'),
    ];
    if (pendingRereads > 0) figures.push(`${figure(pendingRereads)} waiting to be read again`);
    fill(totals, figures.join(', '));
  }

  function refresh(): void {
    const filter = filters.get();
    stored.show<StoredPolicy>({
      activity: 'Loading',
      async load(after, signal) {
        if (after === null) await showTotals(signal);
        return listPolicies(filter, after, signal);
      },
      render: (policy) =>
        policyRow(policy, [{ text: 'Search with this', run: searchWith }], { onDeleted }),
      summarise(shown, hasMore) {
        if (shown > 0)
          return `Showing ${hasMore ? 'the first' : 'all'} ${figure(shown)}, oldest first.`;
        if (filter.labels ?? filter.catalogues) return 'No stored policy passes this filter.';
        return 'Register a policy above, or import a catalogue, and it appears here.';
      },
    });
  }

  const filtering = form(
    refresh,
    box('actions', ...filters.controls, element('button', {}, 'Filter')),
  );
  return { element: card('Stored policies', totals, filtering, stored.element), refresh };
}
