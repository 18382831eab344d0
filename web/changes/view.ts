import { changesAsCsv } from '../../src/core/reports.js';
import { Refusal } from '../api/client.js';
import { diffCatalogues } from '../api/questions.js';
import { MARKET } from '../examples/market.js';
import { documentField } from '../ui/document-field.js';
import { box, button, element, fill, form, hint, submitButton } from '../ui/dom.js';
import { download } from '../ui/files.js';
import { readingOptions } from '../ui/reading-options.js';
import { task } from '../ui/task.js';
import { viewFrame, type View } from '../ui/view.js';
import { vocabularyField } from '../ui/vocabulary-field.js';
import { counted } from '../ui/words.js';
import { changeSections } from './report.js';

export function changesView(): View {
  const comparing = task();
  const results = box('stack');
  const options = readingOptions();
  const fieldFor = (label: string) =>
    documentField({ label, options: element('div'), onChange: changed });
  const fields = { before: fieldFor('Earlier version'), after: fieldFor('Later version') };
  const vocabularies = vocabularyField(() => changed('typed'));
  options.element.addEventListener('input', () => changed('typed'));

  function changed(cause: 'typed' | 'file'): void {
    comparing.cancel();
    fill(results);
    if (cause === 'file' && fields.before.content().text && fields.after.content().text) run();
  }

  function run(): void {
    fill(results);
    comparing.run('Reading every offer', async (signal) => {
      const inputOf = (side: keyof typeof fields) =>
        fields[side].attempt(() =>
          Promise.resolve({ document: fields[side].content().text, reading: options.get() }),
        );
      const [before, after] = [await inputOf('before'), await inputOf('after')];
      if (!before || !after) return;
      const changes = await diffCatalogues(
        { before, after, vocabularies: vocabularies.get() },
        signal,
      ).catch((error: unknown) => {
        const side = error instanceof Refusal ? error.argument : undefined;
        if (side !== 'before' && side !== 'after') throw error;
        return fields[side].attempt<never>(() => Promise.reject(error as Error));
      });
      if (!changes) return;

      const headline =
        changes.length > 0
          ? counted(changes.length, 'dataset differs', 'datasets differ')
          : 'No dataset has changed';
      const save = () => download('changes.csv', changesAsCsv(changes));
      const report = element(
        'section',
        { className: 'card verdict', ariaLabel: 'Changes' },
        element('h2', { tabIndex: -1 }, headline),
        hint('The ids and the spelling of offers play no part.'),
        ...changeSections(changes),
        changes.length > 0 && box('actions', button('Download as CSV', save)),
      );
      fill(results, report);
      report.querySelector('h2')?.focus();
    });
  }

  const example = button('Try an example', () => {
    fields.before.set(MARKET.before, 'yesterday.json');
    fields.after.set(MARKET.after, 'today.json');
    run();
  });
  return {
    title: 'Changes',
    element: viewFrame(
      'What changed?',
      'Open two versions of a catalogue, and see whose terms have narrowed or widened. Nothing is stored.',
      form(
        run,
        box('sides brief', fields.before.element, fields.after.element),
        options.element,
        vocabularies.element,
        box('actions', submitButton('Show the changes'), example),
      ),
      comparing.element,
      results,
    ),
  };
}
