import { catalogueView } from './catalogue/view.js';
import { changesView } from './changes/view.js';
import { checkView } from './check/view.js';
import { compareView } from './compare/view.js';
import { registryView } from './registry/view.js';
import { keyButton } from './ui/key-dialog.js';
import type { View } from './ui/view.js';
import { whyView } from './why/view.js';

const compare = compareView();
const views = new Map<string, View>([
  ['#compare', compare],
  [
    '#registry',
    registryView((left, right) => {
      compare.open(left, right);
      location.hash = '#compare';
    }),
  ],
  ['#catalogue', catalogueView()],
  ['#check', checkView()],
  ['#changes', changesView()],
  ['#why', whyView()],
]);

/** Views are hidden, not rebuilt, so what was typed and found survives a change of view. */
function showCurrentView(): View {
  const hash = views.has(location.hash) ? location.hash : '#compare';
  const current = views.get(hash) ?? compare;
  for (const view of views.values()) view.element.hidden = view !== current;
  for (const link of document.querySelectorAll<HTMLAnchorElement>('nav a')) {
    if (link.hash === hash) link.setAttribute('aria-current', 'page');
    else link.removeAttribute('aria-current');
  }
  document.title = `${current.title} · ODRL registry`;
  current.onShow?.();
  return current;
}

document.querySelector('main')?.replaceChildren(...[...views.values()].map((view) => view.element));
document.querySelector('.masthead')?.append(keyButton());
showCurrentView();
addEventListener('hashchange', () => showCurrentView().element.querySelector('h1')?.focus());
// A file that misses its field must not replace the page, and with it the user's work.
for (const type of ['dragover', 'drop'] as const) {
  addEventListener(type, (event) => {
    if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
  });
}
