import { deletePolicy, setLabels, type StoredPolicy } from '../api/registry.js';
import { box, button, element, form, labelled } from '../ui/dom.js';
import { task } from '../ui/task.js';
import { commaList } from '../ui/words.js';

/** Controls that change the labels of a stored policy, or delete it. */
export function managing(
  { id, labels }: StoredPolicy,
  title: string,
  onLabelled: (labels: readonly string[]) => void,
  onDeleted: () => void,
): HTMLElement {
  const writing = task('write');
  // The command can give a label that holds a comma, which this field must not split.
  const withCommas = labels.filter((label) => label.includes(','));
  const value = labels.filter((label) => !withCommas.includes(label)).join(', ');
  const input = element('input', { value });
  const save = () =>
    writing.run('Saving', async () => {
      onLabelled(await setLabels(id, [...withCommas, ...commaList(input.value)]));
      return 'Saved.';
    });
  const remove = () => {
    if (!confirm(`Delete “${title}” from the registry? This cannot be undone.`)) return;
    writing.run('Deleting', () => deletePolicy(id).then(onDeleted));
  };
  return form(
    save,
    box(
      'actions',
      labelled('Its labels', input),
      element('button', {}, 'Save labels'),
      button('Delete', remove),
    ),
    writing.element,
  );
}
