import type { Comparison, Region, Side } from '../api/compare.js';
import type { Problem, Relation } from '../api/types.js';
import { regionName, REGIONS } from '../picture/regions.js';
import { lineList } from '../ui/datasets.js';
import { box, disclosure, element, hint, quoted, type Child } from '../ui/dom.js';
import { growingList } from '../ui/lists.js';

const SENTENCES: Record<Relation, [headline: string, detail: string]> = {
  EQUIVALENT: [
    'The two policies mean the same.',
    'They permit exactly the same things, under the same obligations.',
  ],
  CONTAINS: [
    'The left policy contains the right one.',
    'It permits all that the right one does, and obliges no more.',
  ],
  CONTAINED_IN: [
    'The left policy is contained in the right one.',
    'The right one permits all that it does, and obliges no more.',
  ],
  OVERLAPS: [
    'The two policies overlap.',
    'Some things are permitted by both, but neither policy contains the other.',
  ],
  DISJOINT: ['The two policies have nothing in common.', 'Nothing is permitted by both.'],
};

const AMONG_DIFFERENCES = new Set(['OBLIGATION_DIFFERS', 'CLAUSES_DIFFER']);
const LONGEST_EXAMPLE = 200;

export function verdict(comparison: Comparison, left: Side, right: Side): HTMLElement {
  const { relation, exact, sameTerms, differences } = comparison;
  const [headline, detail] = SENTENCES[relation];
  const caution = (title: string, text: string) =>
    box('notice warning', element('strong', {}, title), element('p', {}, text));
  const notes = comparison.notes.filter(
    (note) => !AMONG_DIFFERENCES.has(note.code) && !repeats(note, [left, right]),
  );
  const events = [comparison.onlyLeft, comparison.permittedByBoth, comparison.onlyRight];
  // A long example mostly repeats what both policies say.
  const isBrief = events.every((event) => (event?.text.length ?? 0) <= LONGEST_EXAMPLE);
  const examples = () =>
    box('events', ...REGIONS.map((region, at) => example(region, events[at] ?? null)));

  return element(
    'section',
    { className: 'card verdict', ariaLabel: 'Verdict' },
    box(
      'verdict-head',
      element('div', { className: `venn venn-${relation.toLowerCase()}`, ariaHidden: 'true' }),
      box('', element('h2', { tabIndex: -1 }, headline), element('p', {}, detail)),
    ),
    differences.length > 0 &&
      element(
        'section',
        { className: 'differences', ariaLabel: 'Differences' },
        element('h3', {}, 'From left to right'),
        lineList(
          differences.map(({ text }) => text),
          8,
        ),
      ),
    !exact &&
      caution(
        'This verdict is not exact',
        comparison.notes.some(({ code }) => code === 'CLAUSES_DIFFER')
          ? 'The two differ in what they say beside their rules, such as a licence or a ' +
              'jurisdiction. The differences name these clauses.'
          : 'Some conditions may be linked in ways that the registry cannot know, so the true ' +
              'relation may differ, and an example below may be impossible. Check them by hand.',
      ),
    relation === 'EQUIVALENT' &&
      !sameTerms &&
      caution(
        'Their terms differ',
        'One says something that the other does not, such as a prohibition of what was never ' +
          'permitted. Read both before you replace one with the other.',
      ),
    relation !== 'EQUIVALENT' &&
      sameTerms &&
      hint('Their terms are the same: they differ in the asset or party that they are about.'),
    notes.length > 0 &&
      growingList(notes, (note) => quoted(note.message), { first: 5, className: 'bullets' }),
    isBrief ? examples() : disclosure('Example events', examples),
    left.obligations.length + right.obligations.length > 0 &&
      disclosure('What each obliges', () =>
        box('obligations', obligations('left', left), obligations('right', right)),
      ),
  );
}

/** The notes include each side's warnings, which are already shown under that side. */
const repeats = (note: Problem, sides: readonly Side[]) =>
  sides.some(({ warnings }) =>
    warnings.some(({ code, message }) => code === note.code && note.message.includes(message)),
  );

function example(region: Region, event: { text: string } | null): HTMLElement {
  return box(
    `event ${region}${event ? '' : ' none'}`,
    element('h3', {}, regionName(region)),
    event ? element('p', {}, 'For example: ', quoted(event.text)) : hint('Nothing.'),
  );
}

function obligations(side: 'left' | 'right', { obligations }: Side): Child {
  return box(
    '',
    element('h3', {}, `The ${side} policy obliges`),
    obligations.length === 0
      ? hint('Nothing.')
      : growingList(obligations, ({ text }) => quoted(text), { className: 'bullets' }),
  );
}
