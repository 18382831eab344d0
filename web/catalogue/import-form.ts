import { countStoredOffers, importCatalogue, type CatalogueInput } from '../api/catalogue.js';
import { box, element, form, labelled, type Child } from '../ui/dom.js';
import { task } from '../ui/task.js';
import { counted, figure } from '../ui/words.js';

/** `input` is the cleaned catalogue, so that what is stored is what can be downloaded. */
export function importForm(input: CatalogueInput, suggestedName: string, before: Child) {
  const name = element('input', { required: true, value: suggestedName });
  const importing = task('write');

  async function store(chosen: string): Promise<string | void> {
    const existing = await countStoredOffers(chosen);
    if (existing !== undefined) {
      const question = `Replace the stored catalogue “${chosen}” and its ${counted(existing, 'offer')}?`;
      if (!confirm(question)) return;
    }
    const { added, removed, unchanged, failed } = await importCatalogue(chosen, input);
    return (
      `Imported as “${chosen}”: ${figure(added)} added, ${figure(removed)} removed, ` +
      `${figure(unchanged)} unchanged, ${figure(failed.length)} unreadable.`
    );
  }

  return form(
    () => importing.run('Importing', () => store(name.value.trim())),
    box(
      'actions apart',
      before,
      box('actions', labelled('Name in the registry', name), element('button', {}, 'Import')),
    ),
    importing.element,
  );
}
