import { element, type Child } from './dom.js';

export interface View {
  readonly title: string;
  readonly element: HTMLElement;
  readonly onShow?: () => void;
}

export function viewFrame(heading: string, lead: string, ...children: Child[]): HTMLElement {
  return element(
    'div',
    { className: 'view' },
    element('header', {}, element('h1', { tabIndex: -1 }, heading), element('p', {}, lead)),
    ...children,
  );
}
