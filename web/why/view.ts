import { Refusal } from '../api/client.js';
import { evaluate, loadFindings, type Evaluation } from '../api/questions.js';
import type { Problem } from '../api/types.js';
import { POLICIES } from '../examples/policies.js';
import { box, button, card, element, fill, form, hint, labelled, submitButton } from '../ui/dom.js';
import { growingList } from '../ui/lists.js';
import { policyField, policyInput } from '../ui/policy-field.js';
import { problemText } from '../ui/problems.js';
import { task } from '../ui/task.js';
import { viewFrame, type View } from '../ui/view.js';
import { vocabularyField } from '../ui/vocabulary-field.js';

const HEADLINES = {
  PERMITTED: 'It is permitted.',
  DENIED: 'It is not permitted.',
  UNKNOWN: 'That depends on more facts.',
};

function factsIn(text: string) {
  const pieces = text.split(';').map((piece) => piece.trim());
  return pieces.filter(Boolean).map((piece) => {
    const [, attribute, value] = /^(.+?)\s*=\s*(.+)$/s.exec(piece) ?? [];
    if (attribute && value) return { attribute, value };
    const message = `“${piece}” is no fact. Write it like action=read, with semicolons between facts.`;
    throw new Refusal({ code: 'BAD_USER_INPUT', message });
  });
}

function decisionOn({ events: [event], unmetObligations }: Evaluation) {
  return element(
    'section',
    { className: 'card verdict', ariaLabel: 'Decision' },
    element('h2', { tabIndex: -1 }, event && HEADLINES[event.decision]),
    growingList(event?.reasons ?? [], problemText),
    ...unmetObligations.map((text) => hint('The policy also obliges: ', text)),
  );
}

const findingsIn = (findings: readonly Problem[]) =>
  card(
    'Findings',
    findings.length > 0
      ? growingList(findings, problemText)
      : hint('Every rule and constraint does something.'),
  );

export function whyView(): View {
  const asking = task();
  const results = box('stack');
  const field = policyField('The policy', (cause) => (cause === 'chosen' ? run() : discard()));
  const vocabularies = vocabularyField(discard);
  const facts = element('input', {
    placeholder: 'action=read; purpose=research; count=3',
    spellcheck: false,
  });
  facts.addEventListener('input', discard);

  function discard(): void {
    asking.cancel();
    fill(results);
  }

  function run(): void {
    fill(results);
    asking.run('Reading the policy', async (signal) => {
      const question = { policy: policyInput(field.draft()), vocabularies: vocabularies.get() };
      const read = await field.attempt(() => loadFindings(question, signal));
      if (!read) return;
      field.showWarnings(read.warnings);
      const given = factsIn(facts.value);
      const evaluation =
        given.length > 0 && (await evaluate({ ...question, facts: given }, signal));
      fill(results, evaluation && decisionOn(evaluation), findingsIn(read.findings));
    });
  }

  const example = button('Try an example', () => {
    field.load(POLICIES.offer);
    facts.value = 'action=read; purpose=marketing; dateTime=2027-05-01; percentage=10';
    run();
  });
  return {
    title: 'Why',
    element: viewFrame(
      'Why?',
      'See which rules decide an event, and which rules of a policy do nothing. Nothing is stored.',
      form(
        run,
        field.element,
        labelled('An event, if you have one', facts),
        vocabularies.element,
        box('actions', submitButton('Explain'), example),
      ),
      asking.element,
      results,
    ),
  };
}
