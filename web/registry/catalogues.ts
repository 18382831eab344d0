import { deleteCatalogue, listCatalogues, type StoredCatalogue } from '../api/registry.js';
import { box, button, card, element, hint, quoted } from '../ui/dom.js';
import { task } from '../ui/task.js';
import { counted, dateAndTime } from '../ui/words.js';
import { pagedList } from './paged-list.js';

export function cataloguesPanel(onDeleted: () => void) {
  const stored = pagedList();
  const deleting = task('write');

  function row({ name, offerCount, importedAt }: StoredCatalogue): HTMLElement {
    const offers = counted(offerCount, 'offer');
    const remove = () => {
      if (!confirm(`Delete the catalogue “${name}” and its ${offers}? This cannot be undone.`))
        return;
      deleting.run('Deleting', async () => {
        await deleteCatalogue(name);
        onDeleted();
        return `Deleted “${name}”.`;
      });
    };
    return box(
      'record-head',
      box(
        '',
        element('h3', {}, quoted(name)),
        hint(`${offers}, imported ${dateAndTime(importedAt)}`),
      ),
      box('actions', button('Delete', remove)),
    );
  }

  const refresh = () =>
    stored.show<StoredCatalogue>({
      activity: 'Loading',
      load: listCatalogues,
      render: row,
      summarise: (shown) => (shown > 0 ? '' : 'Import one under Catalogue, and it appears here.'),
    });
  return { element: card('Stored catalogues', stored.element, deleting.element), refresh };
}
