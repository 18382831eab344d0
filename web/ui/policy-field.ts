import type { PolicyInput, Reading } from '../api/types.js';
import { POLICIES } from '../examples/policies.js';
import { documentField } from './document-field.js';
import { box, element, labelled } from './dom.js';
import { policyPicker } from './policy-picker.js';
import { readingOptions } from './reading-options.js';

/** All that a policy field holds, so that a policy can move from one field to another. */
export interface Draft {
  readonly text: string;
  readonly name?: string;
  readonly uid?: string;
  readonly index?: number;
  readonly reading?: Reading;
  /** Stands for the text until that is edited, which keeps the parents as they were registered. */
  readonly storedId?: string;
}

export type PolicyField = ReturnType<typeof policyField>;

export function policyField(label: string, onChange: (cause: 'typed' | 'chosen') => void) {
  const samples = Object.values(POLICIES);
  const examples = element(
    'select',
    { ariaLabel: 'Example' },
    element('option', { value: '' }, 'Pick an example'),
    ...samples.map(({ name }) => element('option', {}, name)),
  );
  const uid = element('input', { spellcheck: false });
  const reading = readingOptions(labelled('Its uid, if the document has several', uid));
  const picker = policyPicker(() => onChange('chosen'));
  let storedId: string | undefined;

  const field = documentField({
    label,
    tools: examples,
    options: box('picking', picker.element, reading.element),
    onFault: async ({ code }) =>
      code === 'MULTIPLE_POLICIES' &&
      picker.offer({ document: field.content().text, reading: reading.get() }),
    onChange(cause) {
      picker.clear();
      storedId = undefined;
      examples.value = '';
      onChange(cause === 'typed' ? 'typed' : 'chosen');
    },
  });

  function load(draft: Draft): void {
    const sample = samples.find(({ text }) => text === draft.text && !draft.storedId);
    examples.value = sample?.name ?? '';
    field.set(draft.text, sample ? '' : draft.name);
    uid.value = draft.uid ?? '';
    reading.set(draft.reading ?? {});
    storedId = draft.storedId;
    picker.clear();
    if (draft.index !== undefined)
      void picker.offer({ document: draft.text, reading: draft.reading }, draft.index);
  }

  examples.addEventListener('change', () => {
    const sample = samples[examples.selectedIndex - 1];
    if (!sample) return;
    load(sample);
    onChange('chosen');
  });
  reading.element.addEventListener('input', () => {
    storedId = undefined;
    onChange('typed');
  });

  const draft = (): Draft => ({
    ...field.content(),
    uid: (picker.index() === undefined && uid.value.trim()) || undefined,
    index: picker.index(),
    reading: reading.get(),
    storedId,
  });
  return { ...field, load, draft };
}

export const policyInput = ({ storedId, text, uid, index, reading }: Draft): PolicyInput =>
  storedId === undefined ? { document: text, uid, index, reading } : { id: storedId };
