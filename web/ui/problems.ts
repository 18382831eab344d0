import type { Problem } from '../api/types.js';
import { box, element, quoted, type Child } from './dom.js';
import { growingList } from './lists.js';

export function problemText({ code, message, path }: Problem): HTMLElement {
  return box(
    'problem',
    element('p', {}, quoted(message)),
    element(
      'p',
      { className: 'hint' },
      path && 'At ',
      path && element('code', {}, path),
      path && ' · ',
      code,
    ),
  );
}

export function errorNotice(problem: Problem, ...extra: Child[]): HTMLElement {
  return element(
    'div',
    { className: 'notice error', role: 'alert' },
    element('strong', {}, 'Error'),
    problemText(problem),
    ...extra,
  );
}

export function warningNotice(warnings: readonly Problem[]): Child {
  return (
    warnings.length > 0 &&
    box(
      'notice warning',
      element('strong', {}, warnings.length === 1 ? 'Warning' : 'Warnings'),
      growingList(warnings, problemText, { first: 3 }),
    )
  );
}
