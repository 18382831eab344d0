import { exportRules, type Pair, type Region } from '../api/compare.js';
import type { Format } from '../api/types.js';
import { box, button, card, element, fill, hint, labelled, select } from '../ui/dom.js';
import { download } from '../ui/files.js';
import { warningNotice } from '../ui/problems.js';
import { task } from '../ui/task.js';

/** The formats on offer, among those of the schema. */
const FORMATS = {
  JSON_LD: { label: 'JSON-LD', extension: 'jsonld' },
  TURTLE: { label: 'Turtle', extension: 'ttl' },
} satisfies Partial<Record<Format, object>>;

const LABELS = Object.fromEntries(
  Object.entries(FORMATS).map(([format, { label }]) => [format, label]),
) as Record<keyof typeof FORMATS, string>;

export function downloads(pair: Pair): HTMLElement {
  const format = select(LABELS);
  const exporting = task();
  const warnings = element('div');
  const offer = (text: string, which: Region) =>
    button(text, () =>
      exporting.run('Writing the document', async (signal) => {
        fill(warnings);
        const chosen = format.value;
        const exported = await exportRules(pair, which, chosen, signal);
        const name = `${text.toLowerCase().replaceAll(' ', '-')}.${FORMATS[chosen].extension}`;
        download(name, exported.document);
        fill(warnings, warningNotice(exported.warnings));
      }),
    );
  return card(
    'Download',
    hint(
      'A normal form is a policy rewritten as simple rules. The intersection is a policy that ' +
        'permits just what both do, under the obligations of both.',
    ),
    box(
      'actions',
      labelled('Format', format),
      offer('Left normal form', 'left'),
      offer('Right normal form', 'right'),
      offer('Intersection', 'both'),
    ),
    exporting.element,
    warnings,
  );
}
