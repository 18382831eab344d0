import type { Choice, Wants } from '../api/questions.js';
import { box, element, fill, hint, labelled, quoted } from '../ui/dom.js';
import { growingList } from '../ui/lists.js';
import { counted } from '../ui/words.js';

const LISTS = { WANT: 'want', ACCEPT: 'accept', NEVER: 'never' } as const;
const LEGENDS = new Map([
  ['action', 'I want to'],
  ['assignee', 'I am'],
  ['duties', 'I would accept'],
  ['prohibitions', 'I will not'],
]);
const USE = 'action=use';

/** A request, put together by ticking what the offers of a catalogue ask. */
export function requestForm(onChange: () => void) {
  /** By kind and text, so that ticks last from one catalogue to the next. */
  const ticked = new Set([`WANT ${USE}`]);
  let choices: readonly Choice[] = [];
  const topics = box('stack');
  const more = element('input', { placeholder: 'count<=5; spatial=DE', spellcheck: false });
  const day = element('input', { type: 'date' });
  for (const control of [more, day]) control.addEventListener('change', onChange);

  function checkbox({ kind, label, text, datasetCount }: Choice): HTMLElement {
    const key = `${kind} ${text}`;
    const input = element('input', { type: 'checkbox', checked: ticked.has(key) });
    input.addEventListener('change', () => {
      if (input.checked) ticked.add(key);
      else ticked.delete(key);
      onChange();
    });
    return box(
      'choice',
      element('label', {}, input, quoted(label)),
      element('span', { className: 'hint' }, counted(datasetCount, 'dataset')),
    );
  }

  function show(all: readonly Choice[]): void {
    choices = all;
    const byTopic = new Map<string, Choice[]>();
    for (const choice of all) {
      if (!byTopic.get(choice.topic)?.push(choice)) byTopic.set(choice.topic, [choice]);
    }
    const groups = [...byTopic].map(([topic, members]) =>
      element(
        'fieldset',
        {},
        element('legend', {}, LEGENDS.get(topic) ?? quoted(topic)),
        growingList(members, checkbox, { first: 8, className: 'choices' }),
      ),
    );
    fill(topics, ...groups);
  }

  function wants(): Wants {
    const typed = more.value.split(';').map((text) => text.trim());
    const all: Wants = { want: typed.filter(Boolean), accept: [], never: [] };
    for (const { kind, text } of choices)
      if (ticked.has(`${kind} ${text}`)) all[LISTS[kind]].push(text);
    return all;
  }

  return {
    ticks: box(
      'stack',
      hint('The offers ask for these. Tick what holds for you.'),
      topics,
      labelled('Anything else', more),
    ),
    day: labelled('From when, if not now', day),
    show,
    wants,
    at: (): string | undefined => day.value || undefined,
  };
}
