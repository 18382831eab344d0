import { box, button, element, form, hint, labelled, submitButton } from './dom.js';

// Session storage lasts as long as the tab, and is shared with GraphiQL in that tab.
const STORAGE_NAME = 'odrl-registry:key';
const changes = new EventTarget();

export const currentKey = () => sessionStorage.getItem(STORAGE_NAME);

function setKey(key: string | null): void {
  if (key === null) sessionStorage.removeItem(STORAGE_NAME);
  else sessionStorage.setItem(STORAGE_NAME, key);
  changes.dispatchEvent(new Event('change'));
}

let openQuestion: Promise<boolean> | undefined;

/** Resolves to whether a key was given. Requests refused together share one dialog. */
export function askForKey(reason: string): Promise<boolean> {
  return (openQuestion ??= new Promise((resolve) => {
    const input = element('input', {
      type: 'password',
      required: true,
      autocomplete: 'off',
      pattern: String.raw`\s*[!-~]+\s*`,
      title: 'A key has no spaces or accented letters.',
    });
    const dialog = element('dialog', { ariaLabel: 'API key', className: 'key-dialog' });
    dialog.append(
      form(
        () => dialog.close('given'),
        element('h2', {}, 'Enter a key'),
        element('p', {}, reason),
        labelled('Key', input),
        hint('It stays in this tab until you close it.'),
        box(
          'actions',
          submitButton('Use this key'),
          button('Cancel', () => dialog.close()),
        ),
      ),
    );
    dialog.addEventListener('close', () => {
      const given = dialog.returnValue === 'given';
      if (given) setKey(input.value.trim());
      dialog.remove();
      openQuestion = undefined;
      resolve(given);
    });
    document.body.append(dialog);
    dialog.showModal();
  }));
}

/** Shown only while a key is held. */
export function keyButton(): HTMLElement {
  const forget = button('Forget key', () => {
    setKey(null);
    // What the key gave access to goes with it.
    location.reload();
  });
  const update = () => (forget.hidden = currentKey() === null);
  changes.addEventListener('change', update);
  update();
  return forget;
}
