import { checkCatalogue, listChoices, writeRequest } from '../api/questions.js';
import { MARKET } from '../examples/market.js';
import { documentField } from '../ui/document-field.js';
import { box, button, card, element, fill, form, submitButton } from '../ui/dom.js';
import { documentText, download } from '../ui/files.js';
import { policyField, policyInput } from '../ui/policy-field.js';
import { readingOptions } from '../ui/reading-options.js';
import { task } from '../ui/task.js';
import { viewFrame, type View } from '../ui/view.js';
import { vocabularyField } from '../ui/vocabulary-field.js';
import { checkReport } from './report.js';
import { requestForm } from './request-form.js';

export function checkView(): View {
  const [opening, checking] = [task(), task()];
  const results = box('stack');
  const options = readingOptions();
  const catalogue = documentField({
    label: 'Offered datasets',
    placeholder: 'Drop a catalogue here, or paste it: JSON, YAML, Turtle or XML.',
    tools: button('Try an example', () => {
      catalogue.set(MARKET.before, 'acme.json');
      open();
    }),
    options: options.element,
    onChange: (cause) => (cause === 'file' ? open() : close()),
  });
  options.element.addEventListener('change', () => !panels.hidden && open());

  const request = requestForm(check);
  const vocabularies = vocabularyField(check);
  const written = policyField('Your request', (cause) =>
    cause === 'chosen' ? check() : discard(),
  );
  const inOdrl = element(
    'details',
    { className: 'options' },
    element('summary', {}, 'Give a request in ODRL instead'),
    form(check, written.element, box('actions', submitButton('Check this request'))),
  );
  inOdrl.addEventListener('toggle', () => {
    request.ticks.hidden = inOdrl.open;
    if (inOdrl.open && written.draft().text === '') discard();
    else check();
  });
  const panels = box(
    'asking',
    card('What you ask', request.ticks, request.day, vocabularies.element, inOdrl),
    box('stack', results, checking.element),
  );
  const submit = box('actions', submitButton('Check'));
  const inputs = form(open, catalogue.element, submit);
  const input = () => ({ document: catalogue.content().text, reading: options.get() });

  function discard(): void {
    checking.cancel();
    fill(results);
  }

  function showPanels(isShown: boolean): void {
    panels.hidden = !isShown;
    submit.hidden = isShown;
    inputs.classList.toggle('loaded', isShown);
  }

  function close(): void {
    opening.cancel();
    discard();
    showPanels(false);
  }

  function open(): void {
    close();
    opening.run('Reading every offer', async (signal) => {
      const choices = await catalogue.attempt(() => listChoices(input(), signal));
      if (!choices) return;
      request.show(choices);
      showPanels(true);
      check();
    });
  }

  /** An answer never stays beside a request that it is not about. */
  function check(): void {
    fill(results);
    checking.run('Checking', async (signal) => {
      const ask = (asked: Parameters<typeof checkCatalogue>[0]['request']) =>
        checkCatalogue(
          { input: input(), request: asked, at: request.at(), vocabularies: vocabularies.get() },
          signal,
        );
      if (inOdrl.open) {
        const report = await written.attempt(() => ask(policyInput(written.draft())));
        return fill(results, report && checkReport(report));
      }
      const document = documentText(await writeRequest(request.wants(), signal));
      const save = button('Download the request', () => download('request.jsonld', document));
      const { actions } = options.get();
      fill(results, checkReport(await ask({ document, reading: { actions } }), save));
    });
  }

  showPanels(false);
  return {
    title: 'Check',
    element: viewFrame(
      'Which datasets may I use?',
      'Open a catalogue and say what holds for you. Nothing is stored.',
      inputs,
      opening.element,
      panels,
    ),
  };
}
