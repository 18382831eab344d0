import { LISTED_RULES, loadRules, loadSource, type StoredPolicy } from '../api/registry.js';
import { box, button, disclosure, element, fill, hint, quoted, type Child } from '../ui/dom.js';
import { documentText } from '../ui/files.js';
import type { Draft } from '../ui/policy-field.js';
import { warningNotice } from '../ui/problems.js';
import { task } from '../ui/task.js';
import { dateAndTime } from '../ui/words.js';

interface Action {
  readonly text: string;
  readonly run: (draft: Draft) => void;
}

export function policyRow(policy: StoredPolicy, actions: readonly Action[], badge?: Child) {
  const { id, uid, labels, catalogue, dataset, registeredAt } = policy;
  const title = uid ?? `Policy ${id}`;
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
          ...labels.map((label) => element('span', { className: 'chip' }, quoted(label))),
          fact('Catalogue', catalogue),
          fact('Dataset', dataset),
          fact('Registered', dateAndTime(registeredAt)),
        ),
      ),
      box('actions', ...buttons),
    ),
    disclosure('What it permits', () => rulesInWords(id)),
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
