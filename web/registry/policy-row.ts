import { definitionOf } from '../../src/core/reports.js';
import { LISTED_RULES, loadRules, loadSource, type StoredPolicy } from '../api/registry.js';
import { lineList } from '../ui/datasets.js';
import { box, button, disclosure, element, fill, hint, quoted, type Child } from '../ui/dom.js';
import { documentText } from '../ui/files.js';
import type { Draft } from '../ui/policy-field.js';
import { warningNotice } from '../ui/problems.js';
import { task } from '../ui/task.js';
import { dateAndTime } from '../ui/words.js';
import { managing } from './managing.js';

interface Action {
  readonly text: string;
  readonly run: (draft: Draft) => void;
}

interface Extras {
  readonly badge?: Child;
  readonly lines?: readonly string[];
  /** With it, the policy can be labelled and deleted. */
  readonly onDeleted?: () => void;
}

export function policyRow(
  policy: StoredPolicy,
  actions: readonly Action[],
  { badge, lines = [], onDeleted }: Extras = {},
) {
  const { id, uid, catalogue, dataset, registeredAt } = policy;
  const definition = definitionOf(uid);
  const title = policy.title ?? (definition && dataset) ?? uid ?? `Policy ${id}`;
  const chips = box('facts');
  const showLabels = (labels: readonly string[]) =>
    fill(chips, ...labels.map((label) => element('span', { className: 'chip' }, quoted(label))));
  showLabels(policy.labels);
  const opening = task();
  const buttons = actions.map(({ text, run }) =>
    button(text, () =>
      opening.run('Opening', async (signal) => {
        const { document, reading } = await loadSource(id, signal);
        run({ text: documentText(document), name: `Stored: ${title}`, reading, storedId: id });
      }),
    ),
  );
  const fact = (name: string, value: string | null) =>
    value && element('span', {}, `${name} `, quoted(value));
  return box(
    'record',
    box(
      'record-head',
      box(
        '',
        element('h3', {}, quoted(title)),
        box(
          'facts hint',
          badge,
          chips,
          fact('Catalogue', catalogue),
          fact('Dataset', dataset === title ? null : dataset),
          fact('Offer', definition ?? (uid === title ? null : uid)),
          fact('Registered', dateAndTime(registeredAt)),
        ),
      ),
      box('actions', ...buttons),
    ),
    lineList(lines),
    disclosure('What it permits', () => rulesInWords(id)),
    onDeleted &&
      disclosure('Label or delete', () => managing(policy, title, showLabels, onDeleted)),
    opening.element,
  );
}

function rulesInWords(id: string): HTMLElement {
  const loading = task();
  const content = box('stack');
  const item = (prefix: string, text: string) => element('li', {}, prefix, quoted(text));
  loading.run('Loading', async (signal) => {
    const { warnings, normalForm } = await loadRules(id, signal);
    const { canonical, summary, obligations } = normalForm;
    fill(
      content,
      summary.length === 0 && hint('Nothing.'),
      element(
        'ul',
        { className: 'bullets' },
        ...summary.slice(0, LISTED_RULES).map(({ text }) => item('', text)),
        ...obligations.map(({ text }) => item('Obliges: ', text)),
      ),
      summary.length > LISTED_RULES && hint('And more rules.'),
      !canonical &&
        hint(
          'It is too large for the canonical form, so its duplicates in other words are not grouped with it.',
        ),
      warningNotice(warnings),
    );
  });
  return box('', content, loading.element);
}
