import { offerName } from '../../src/core/reports.js';
import type { CatalogueInput } from '../api/catalogue.js';
import { policiesIn } from '../api/questions.js';
import { element, fill, labelled } from './dom.js';
import { figure } from './words.js';

const LONGEST = 160;

/** Asks which policy is meant, of a document that holds several. */
export function policyPicker(onPick: () => void) {
  const list = element('select');
  const whole = labelled('Which of its policies', list);
  let picked: number | undefined;
  let loading: AbortController | undefined;
  list.addEventListener('change', () => {
    picked = list.value === '' ? undefined : Number(list.value);
    onPick();
  });

  function clear(): void {
    loading?.abort();
    picked = undefined;
    whole.hidden = true;
  }

  /** False if the policies cannot be listed. */
  async function offer(input: CatalogueInput, index?: number): Promise<boolean> {
    loading?.abort();
    picked = index;
    const { signal } = (loading = new AbortController());
    const policies = await policiesIn(input, signal).catch(() => undefined);
    if (!policies) return signal.aborted;
    const options = policies.map(({ index, uid, text }) => {
      // What differs is mostly at the end.
      const rules = text.length > LONGEST ? `… ${text.slice(-LONGEST)}` : text;
      const name = uid === null ? '' : `${offerName({ uid })}: `;
      return element('option', { value: String(index) }, `${index + 1}. ${name}${rules}`);
    });
    const prompt = `It holds ${figure(policies.length)} policies. Pick one.`;
    fill(list, element('option', { value: '' }, prompt), ...options);
    list.value = String(picked ?? '');
    whole.hidden = false;
    if (picked === undefined) list.focus();
    return true;
  }

  clear();
  return { element: whole, clear, offer, index: () => picked };
}
