import type { Filter } from '../api/registry.js';
import { element, labelled } from '../ui/dom.js';

export function filterControls() {
  const label = element('input');
  const catalogue = element('input');
  const listOf = ({ value }: HTMLInputElement) => (value.trim() ? [value.trim()] : undefined);
  return {
    controls: [
      labelled('Only with the label', label),
      labelled('Only in the catalogue', catalogue),
    ],
    get: (): Filter => ({ labels: listOf(label), catalogues: listOf(catalogue) }),
  };
}
