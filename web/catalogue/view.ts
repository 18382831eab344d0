import { deduplicationAsCsv } from '../../src/core/reports.js';
import { deduplicate } from '../api/catalogue.js';
import { EXAMPLE_CATALOGUE } from '../examples/catalogue.js';
import { documentField } from '../ui/document-field.js';
import { box, button, fill, form, submitButton } from '../ui/dom.js';
import { documentText, download } from '../ui/files.js';
import { readingOptions } from '../ui/reading-options.js';
import { task } from '../ui/task.js';
import { viewFrame, type View } from '../ui/view.js';
import { vocabularyField } from '../ui/vocabulary-field.js';
import { importForm } from './import-form.js';
import { findings, summary } from './report.js';

export function catalogueView(): View {
  const checking = task();
  const results = box('stack');
  const options = readingOptions();
  const field = documentField({
    label: 'Catalogue',
    tools: button('Try an example', () => {
      field.set(EXAMPLE_CATALOGUE, 'city-data.json');
      check();
    }),
    options: options.element,
    onChange: (cause) => (cause === 'file' ? check() : discard()),
  });
  const vocabularies = vocabularyField(discard);
  options.element.addEventListener('input', discard);

  function discard(): void {
    checking.cancel();
    fill(results);
  }

  function check(): void {
    fill(results);
    checking.run('Reading every offer', async (signal) => {
      const [{ text, name }, reading] = [field.content(), options.get()];
      const report = await field.attempt(() =>
        deduplicate({ document: text, reading }, vocabularies.get(), signal),
      );
      if (!report) return;

      const cleaned = documentText(report.cleaned);
      const fileName = name || `catalogue${guessExtension(text)}`;
      const save = () => download(fileName.replace(/(\.[^.]*)?$/, '.cleaned$1'), cleaned);
      const actions = importForm(
        { document: cleaned, reading },
        name.replace(/\.[^.]*$/, ''),
        box(
          'actions',
          button('Download the cleaned catalogue', save, 'primary'),
          button('Download as CSV', () => download('duplicates.csv', deduplicationAsCsv(report))),
        ),
      );
      fill(results, summary(report, actions), ...findings(report));
      results.querySelector('h2')?.focus();
    });
  }

  return {
    title: 'Catalogue',
    element: viewFrame(
      'Tidy a catalogue',
      'See which offers of a DCAT or dataspace catalogue share their terms, and which are ' +
        'redundant. Nothing is stored until you import it.',
      form(
        check,
        field.element,
        vocabularies.element,
        box('actions', submitButton('Find duplicates')),
      ),
      checking.element,
      results,
    ),
  };
}

function guessExtension(text: string): string {
  if (/^\s*[[{]/.test(text)) return '.json';
  return /^\s*<(\?xml|rdf:)/.test(text) ? '.rdf' : '.ttl';
}
