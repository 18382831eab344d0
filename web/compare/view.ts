import { problemOf } from '../api/client.js';
import { compare, findRegions, readSide } from '../api/compare.js';
import { PAIRS } from '../examples/policies.js';
import { picture } from '../picture/picture.js';
import { box, button, card, element, fill, form, submitButton } from '../ui/dom.js';
import { policyField, policyInput, type Draft, type PolicyField } from '../ui/policy-field.js';
import { errorNotice } from '../ui/problems.js';
import { task } from '../ui/task.js';
import { viewFrame, type View } from '../ui/view.js';
import { vocabularyField } from '../ui/vocabulary-field.js';
import { downloads } from './downloads.js';
import { verdict } from './verdict.js';

export function compareView(): View & { open(left: Draft, right: Draft): void } {
  const comparing = task();
  const results = box('stack');
  const left = policyField('Left policy', changed);
  const right = policyField('Right policy', changed);
  const vocabularies = vocabularyField(changed);
  let used = false;

  /** A verdict never stays beside policies that it is not about. */
  function changed(cause: 'typed' | 'chosen'): void {
    comparing.cancel();
    fill(results);
    if (cause === 'chosen' && left.draft().text && right.draft().text) run({ reveal: true });
  }

  async function read(field: PolicyField, signal: AbortSignal) {
    const input = { policy: policyInput(field.draft()), vocabularies: vocabularies.get() };
    const side = await field.attempt(() => readSide(input, signal));
    if (side) field.showWarnings(side.warnings);
    return side;
  }

  function run({
    focus = false,
    reveal = focus,
  }: { focus?: boolean; reveal?: boolean } = {}): void {
    fill(results);
    comparing.run('Comparing', async (signal) => {
      const pair = {
        left: policyInput(left.draft()),
        right: policyInput(right.draft()),
        vocabularies: vocabularies.get(),
      };
      const [leftSide, rightSide] = await Promise.all([read(left, signal), read(right, signal)]);
      if (!leftSide || !rightSide) return;

      const summary = verdict(await compare(pair, signal), leftSide, rightSide);
      fill(results, summary);
      if (focus) summary.querySelector('h2')?.focus({ preventScroll: true });
      if (reveal)
        (summary.querySelector('.differences') ?? summary).scrollIntoView({ block: 'nearest' });

      const drawing = await findRegions(pair, signal).then(picture, (error: unknown) => [
        card('No picture', errorNotice(problemOf(error))),
      ]);
      signal.throwIfAborted();
      results.append(box('stack', ...drawing, downloads(pair)));
    });
  }

  function open(leftDraft: Draft, rightDraft: Draft): void {
    used = true;
    left.load(leftDraft);
    right.load(rightDraft);
    run();
  }

  const examples = element(
    'div',
    { className: 'actions examples', role: 'group', ariaLabel: 'Example pairs' },
    element('span', { className: 'hint' }, 'Try'),
    ...PAIRS.map((pair) => button(pair.name, () => open(pair.left, pair.right), 'pill')),
  );
  const inputs = form(
    () => run({ focus: true }),
    box('sides brief', left.element, right.element),
    vocabularies.element,
    box(
      'actions',
      submitButton('Compare'),
      button('Swap sides', () => open(right.draft(), left.draft())),
    ),
  );

  return {
    title: 'Compare',
    element: viewFrame(
      'Compare two policies',
      'See what both permit and what only one does, however they are worded. Nothing is stored.',
      examples,
      inputs,
      comparing.element,
      results,
    ),
    open,
    onShow() {
      if (!used) open(PAIRS[0].left, PAIRS[0].right);
    },
  };
}
