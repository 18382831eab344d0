import {
  deleteVocabulary,
  listVocabularies,
  putVocabulary,
  type Vocabulary,
} from '../api/vocabularies.js';
import {
  box,
  button,
  card,
  disclosure,
  element,
  fill,
  form,
  hint,
  labelled,
  quoted,
} from '../ui/dom.js';
import { task } from '../ui/task.js';
import { vocabularyControls } from '../ui/vocabulary-field.js';
import { counted } from '../ui/words.js';

const LOOK_AGAIN_MS = 1000;

/** `onSwitch` is called when other vocabularies have come into force. */
export function vocabulariesPanel(onSwitch: () => void) {
  const [loading, changing] = [task(), task('write')];
  const listed = element('div');
  const name = element('input', { required: true, placeholder: 'places' });
  const controls = vocabularyControls(() => changing.cancel());
  let timer: number | undefined;

  function refresh(hasChanged = false): void {
    clearTimeout(timer);
    loading.run('Loading the vocabularies', async (signal) => {
      const { vocabularies, statistics } = await listVocabularies(signal);
      const pending = statistics.pendingRereads;
      fill(
        listed,
        vocabularies.length > 0
          ? element('ul', {}, ...vocabularies.map(row))
          : hint('None: different names are unrelated.'),
        pending > 0 &&
          hint(
            `A change takes effect once the registry has read ${counted(pending, 'policy', 'policies')} again.`,
          ),
      );
      if (pending > 0) timer = window.setTimeout(() => refresh(true), LOOK_AGAIN_MS);
      else if (hasChanged) onSwitch();
    });
  }

  function row({ name, nameCount, operands, builtIn, inclusive, inForce }: Vocabulary) {
    const scope = operands?.join(', ') ?? (builtIn ? 'spatial' : 'all operands');
    const state = `${inclusive ? 'inclusive, ' : ''}${inForce ? 'in force' : 'not yet in force'} `;
    const remove = () => {
      if (!confirm(`Delete the vocabulary “${name}”?`)) return;
      changing.run('Deleting', () => deleteVocabulary(name).then(() => refresh(true)));
    };
    const parts = [
      element('strong', {}, quoted(name)),
      `: ${counted(nameCount, 'name')} for `,
      quoted(scope),
      `; ${state}`,
    ];
    return element('li', {}, ...parts, button('Delete', remove, 'link'));
  }

  function store(): void {
    const input = controls.get();
    changing.run('Storing the vocabulary', async () => {
      if (!input) return 'Choose the built-in vocabulary, or give a document.';
      await putVocabulary(name.value, input);
      refresh(true);
    });
  }

  const adding = () =>
    form(
      store,
      controls.element,
      box(
        'actions',
        labelled('Its name, which may replace one', name),
        element('button', {}, 'Store'),
      ),
    );
  return {
    element: card(
      'Vocabularies',
      listed,
      loading.element,
      disclosure('Add a vocabulary', adding),
      changing.element,
    ),
    refresh: () => refresh(),
  };
}
