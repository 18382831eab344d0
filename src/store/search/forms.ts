import { countCells, hull, USE_CELLS } from '../indexing/cells.js';
import { FEW_ACTIONS, type Extent, type Form } from '../indexing/outline.js';

// Whether any values of a stored form can stand in a relation to those of the query. Where none
// can, the whole shape is passed over without asking the database.

export function isListed(form: Form): boolean {
  return form === 'names' || form === 'uses';
}

export function canHold(stored: Form, query: Extent): boolean {
  if (stored === 'uses') return isListed(query.form) && hull(query.spans)[1] < USE_CELLS;
  return canInclude(stored, query.form);
}

export function canLieIn(stored: Form, query: Extent): boolean {
  if (stored === 'uses') return countCells(query.spans, USE_CELLS) > FEW_ACTIONS;
  return canInclude(query.form, stored);
}

export function canMeet(stored: Form, query: Extent): boolean {
  return stored !== 'uses' || hull(query.spans)[0] < USE_CELLS;
}

function canInclude(outer: Form, inner: Form): boolean {
  if (isListed(outer)) return isListed(inner);
  return outer === 'open' || outer === inner || inner === 'between';
}
