import { register } from '../api/registry.js';
import { box, card, element, form, labelled } from '../ui/dom.js';
import { policyField } from '../ui/policy-field.js';
import { task } from '../ui/task.js';
import { viewFrame, type View } from '../ui/view.js';
import { commaList } from '../ui/words.js';
import { browsePanel } from './browse.js';
import { cataloguesPanel } from './catalogues.js';
import { searchPanel, type OpenInCompare } from './search.js';
import { vocabulariesPanel } from './vocabularies.js';

export function registryView(openInCompare: OpenInCompare): View {
  const registering = task('write');
  const labels = element('input', { placeholder: 'approved, mobility' });
  const field = policyField('Your policy', () => {
    registering.cancel();
    searching.clear();
  });
  const searching = searchPanel(field, openInCompare);
  const browsing = browsePanel((draft) => {
    registering.cancel();
    field.load(draft);
    searching.search();
    searching.element.querySelector('select')?.focus();
  }, deleted);
  const catalogues = cataloguesPanel(deleted);

  function refresh(): void {
    browsing.refresh();
    catalogues.refresh();
  }

  function deleted(): void {
    searching.clear();
    refresh();
  }

  const vocabularies = vocabulariesPanel(() => {
    searching.clear();
    browsing.refresh();
  });

  function registerPolicy(): void {
    const { text, uid, index, reading } = field.draft();
    registering.run('Registering', async () => {
      const input = { document: text, uid, index, reading, labels: commaList(labels.value) };
      const registration = await field.attempt(() => register(input));
      if (!registration) return;
      const { created, policy } = registration;
      field.showWarnings(policy.warnings);
      searching.clear();
      browsing.refresh();
      return `${created ? 'Registered' : 'Already registered'} as policy ${policy.id}.`;
    });
  }

  const registration = form(
    registerPolicy,
    box(
      'actions',
      labelled('Labels, with commas between', labels),
      element('button', {}, 'Register'),
    ),
  );
  return {
    title: 'Registry',
    element: viewFrame(
      'Register and find policies',
      'Store a policy, or find the stored ones that equal, contain or overlap it.',
      field.element,
      card('Register', registration, registering.element),
      searching.element,
      browsing.element,
      catalogues.element,
      vocabularies.element,
    ),
    onShow() {
      refresh();
      vocabularies.refresh();
    },
  };
}
