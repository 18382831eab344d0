import { countStoredOffers, importCatalogue, type CatalogueInput } from '../api/catalogue.js';
import { problemOf } from '../api/client.js';
import { changeSections } from '../changes/report.js';
import { box, element, fill, form, hint, labelled, type Child } from '../ui/dom.js';
import { task } from '../ui/task.js';
import { counted, figure } from '../ui/words.js';

/** `input` is the cleaned catalogue, so that what is stored is what can be downloaded. */
export function importForm(input: CatalogueInput, suggestedName: string, before: Child) {
  const name = element('input', { required: true, value: suggestedName });
  const importing = task('write');
  const changed = box('stack');

  async function store(chosen: string): Promise<string | void> {
    const existing = await countStoredOffers(chosen);
    if (existing !== undefined) {
      const question = `Replace the stored catalogue “${chosen}” and its ${counted(existing, 'offer')}?`;
      if (!confirm(question)) return;
    }
    fill(changed);
    const outcome = await importCatalogue(chosen, input, false).catch((error: unknown) => {
      if (problemOf(error).code !== 'IMPORT_WOULD_EMPTY') throw error;
      const question = `This document has no readable offer. Leave “${chosen}” empty?`;
      return confirm(question) ? importCatalogue(chosen, input, true) : undefined;
    });
    if (!outcome) return;
    const { added, removed, unchanged, kept, failed, changes, changeCount } = outcome;
    const more = changeCount - changes.length;
    if (existing !== undefined) {
      fill(
        changed,
        ...changeSections(changes),
        more > 0 && hint(`And ${counted(more, 'more dataset')}.`),
      );
    }
    return (
      `Imported as “${chosen}”: ${figure(added)} added, ${figure(removed)} removed, ` +
      `${figure(unchanged)} unchanged, ${figure(failed.length)} unreadable.` +
      (kept > 0
        ? ` ${counted(kept, 'earlier offer')} kept, of datasets with an unreadable or incomplete one.`
        : '')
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
    changed,
  );
}
