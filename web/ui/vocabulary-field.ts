import { problemOf } from '../api/client.js';
import type { VocabularyInput } from '../api/types.js';
import { listVocabularies } from '../api/vocabularies.js';
import { documentField } from './document-field.js';
import { box, element, fill, hint, labelled, quoted, select, type Child } from './dom.js';
import { commaList } from './words.js';

/** Controls for one vocabulary: the built-in places, or a document. */
export function vocabularyControls(onChange: (cause: 'typed' | 'chosen') => void) {
  const source = select({ NONE: 'None', PLACES: 'Countries and regions', DOCUMENT: 'My own' });
  const operands = element('input', { placeholder: 'spatial, purpose' });
  const reach = select({ exact: 'The name itself', inclusive: 'Narrower names too' });
  const field = documentField({
    label: 'Vocabulary document',
    placeholder:
      'Paste RDF, or a CSV table with the columns name and broader, or drop a file here.',
    options: hint('SKOS, OWL and ODRL say which names are narrower, and which are one name.'),
    onChange: (cause) => onChange(cause === 'file' ? 'chosen' : 'typed'),
  });
  const settings = [labelled('Only for these operands', operands), labelled('“eq” matches', reach)];

  function showChoice(): void {
    field.element.hidden = source.value !== 'DOCUMENT';
    for (const setting of settings) setting.hidden = source.value === 'NONE';
  }
  source.addEventListener('change', () => {
    showChoice();
    onChange('chosen');
  });
  reach.addEventListener('change', () => onChange('chosen'));
  operands.addEventListener('input', () => onChange('typed'));
  showChoice();

  function get(): VocabularyInput | undefined {
    const { text } = field.content();
    if (source.value === 'NONE' || (source.value === 'DOCUMENT' && text.trim() === ''))
      return undefined;
    const about = commaList(operands.value);
    return {
      ...(source.value === 'PLACES' ? { builtIn: 'PLACES' } : { document: text }),
      ...(about.length > 0 && { operands: about }),
      inclusive: reach.value === 'inclusive',
    };
  }
  return {
    element: box(
      'stack',
      box('controls', labelled('Vocabulary', source), ...settings),
      field.element,
    ),
    get,
  };
}

/** The vocabulary that one question brings, folded away until it is wanted. */
export function vocabularyField(onChange: (cause: 'typed' | 'chosen') => void) {
  const chosen = element('span');
  const controls = vocabularyControls((cause) => {
    chosen.textContent = controls.get() ? ' (one of your own is chosen)' : '';
    onChange(cause);
  });
  const inForce = hint();
  const details = element(
    'details',
    { className: 'options' },
    element('summary', {}, 'Which names lie within which', chosen),
    inForce,
    controls.element,
  );
  details.addEventListener('toggle', () => {
    if (details.open) void namesInForce().then((names) => fill(inForce, names));
  });
  return { element: details, get: (): VocabularyInput[] => [controls.get() ?? []].flat() };
}

async function namesInForce(): Promise<Child> {
  try {
    const names = (await listVocabularies()).vocabularies
      .filter((each) => each.inForce)
      .map(({ name }) => name);
    if (names.length === 0) return 'The registry has no vocabulary in force.';
    return element(
      'span',
      {},
      'In force in the registry, beside what you choose here: ',
      quoted(names.join(', ')),
    );
  } catch (error) {
    return problemOf(error).message;
  }
}
