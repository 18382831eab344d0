import type { Reading } from '../api/types.js';
import { box, element, labelled, select } from './dom.js';

/** Controls for the choices that ODRL leaves to the reader. */
export function readingOptions(...extraControls: HTMLElement[]) {
  const dialect = select({
    '': 'The server’s default',
    ODRL: 'The ODRL standard',
    EDC: 'An EDC connector',
  });
  const defaultEffect = select({ PROHIBIT: 'Is prohibited', PERMIT: 'Is permitted' });
  const actions = select({ HIERARCHY: 'Covers those it includes', LITERAL: 'Covers only itself' });
  const emptyPolicy = select({
    PERMITS_NOTHING: 'Permits nothing',
    PERMITS_USE: 'Permits any use, as in EDC',
  });
  const changed = element('span');
  const details = element(
    'details',
    { className: 'options' },
    element('summary', {}, 'How to read it', changed),
    box(
      'controls',
      labelled('Evaluate it like', dialect),
      labelled('What no rule mentions', defaultEffect),
      labelled('An action such as “use”', actions),
      labelled('A policy without rules', emptyPolicy),
      ...extraControls,
    ),
  );
  /** The parts of a stored policy's reading that have no control here. */
  let inherited: Reading = {};

  // The controls are usually folded away, so the summary says when they matter.
  function markChanges(): void {
    const chosen = [defaultEffect, actions, emptyPolicy].some((one) => one.selectedIndex > 0);
    const inherits = Boolean(inherited.aliases?.length || inherited.multiValued?.length);
    const notes = [dialect.value === 'EDC' && 'as EDC', (chosen || inherits) && 'not the default'];
    changed.textContent = notes.some(Boolean) ? ` (${notes.filter(Boolean).join(', ')})` : '';
  }
  details.addEventListener('change', markChanges);

  return {
    element: details,
    get: (): Reading => ({
      ...inherited,
      dialect: dialect.value || undefined,
      defaultEffect: defaultEffect.value,
      actions: actions.value,
      emptyPolicy: emptyPolicy.value,
    }),
    set(reading: Reading): void {
      inherited = reading;
      dialect.value = reading.dialect ?? '';
      defaultEffect.value = reading.defaultEffect ?? 'PROHIBIT';
      actions.value = reading.actions ?? 'HIERARCHY';
      emptyPolicy.value = reading.emptyPolicy ?? 'PERMITS_NOTHING';
      markChanges();
    },
  };
}
