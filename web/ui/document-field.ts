import { Refusal } from '../api/client.js';
import type { Problem } from '../api/types.js';
import { box, button, element, fill, quoted, uniqueId, type Child } from './dom.js';
import { readText } from './files.js';
import { locate } from './locate.js';
import { errorNotice, warningNotice } from './problems.js';
import { counted } from './words.js';

/** A text area slows the page down beyond this, so a longer document is held but not shown. */
const LONGEST_SHOWN = 200_000;

/** Refusals that the user mends in the document, and so belong beside it. */
const DOCUMENT_FAULTS = new Set([
  'SYNTAX_ERROR',
  'NO_POLICY',
  'MULTIPLE_POLICIES',
  'INVALID_POLICY',
  'UNRESOLVED_PARENT',
  'POLICY_TOO_COMPLEX',
  'NOT_FOUND',
]);

interface Options {
  readonly label: string;
  readonly placeholder?: string;
  readonly tools?: Child;
  readonly options: HTMLElement;
  readonly onChange: (cause: 'typed' | 'file') => void;
  /** True if it has dealt with a fault of the document, which is then not shown. */
  readonly onFault?: (problem: Problem) => Promise<boolean>;
}

/** A place to paste, drop or open a document, with its errors and warnings beneath. */
export function documentField({ label, placeholder, tools, options, onChange, onFault }: Options) {
  const area = element('textarea', { id: uniqueId(), spellcheck: false, wrap: 'off' });
  const picker = element('input', { type: 'file', hidden: true });
  const origin = element('p', { className: 'hint origin' });
  const messages = element('div', { id: uniqueId(), className: 'messages' });
  area.setAttribute('aria-describedby', messages.id);
  /** Kept apart from the text area, which rewrites line ends. */
  let content = { text: '', name: '' };

  function set(text: string, name = ''): void {
    content = { text, name };
    const tooLong = text.length > LONGEST_SHOWN;
    area.value = tooLong ? '' : text;
    area.placeholder = tooLong
      ? `Loaded, but too long to show: ${counted(text.length, 'character')}.`
      : (placeholder ?? 'Paste JSON, YAML, Turtle, XML or Markdown, or drop a file here.');
    fill(origin, name && quoted(name));
    showMessage();
  }

  function showMessage(message?: Child, invalid = false): void {
    fill(messages, message);
    area.ariaInvalid = String(invalid);
  }

  function showError(problem: Problem): void {
    const span = problem.path ? locate(area.value, problem.path) : undefined;
    const line = area.value.slice(0, span?.start).split('\n').length;
    const reveal =
      span &&
      button(`Go to line ${line}`, () => {
        area.focus();
        area.setSelectionRange(span.start, span.end);
        area.scrollTop = (line - 3) * parseFloat(getComputedStyle(area).lineHeight);
      });
    showMessage(errorNotice(problem, reveal), true);
  }

  async function open(file: File | undefined): Promise<void> {
    if (!file) return;
    try {
      set(await readText(file), file.name);
    } catch {
      return showError({ code: 'BAD_USER_INPUT', message: `${file.name} cannot be read.` });
    }
    // Otherwise choosing the same file again, after mending it, would do nothing.
    picker.value = '';
    onChange('file');
  }

  const whole = element(
    'div',
    { className: 'field', role: 'group', ariaLabel: label },
    box(
      'field-head',
      element('label', { htmlFor: area.id }, label),
      box(
        'actions',
        tools,
        button('Open file', () => picker.click()),
        picker,
      ),
    ),
    area,
    origin,
    options,
    messages,
  );
  area.addEventListener('input', () => {
    content = { text: area.value, name: '' };
    fill(origin);
    onChange('typed');
  });
  area.addEventListener('keydown', (event) => {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) area.form?.requestSubmit();
  });
  picker.addEventListener('change', () => void open(picker.files?.[0]));
  whole.addEventListener('dragover', () => whole.classList.add('dropping'));
  whole.addEventListener('dragleave', () => whole.classList.remove('dropping'));
  whole.addEventListener('drop', (event) => {
    whole.classList.remove('dropping');
    void open(event.dataTransfer?.files[0]);
  });
  set('');

  return {
    element: whole,
    set,
    content: () => content,
    showWarnings: (warnings: readonly Problem[]) => showMessage(warningNotice(warnings)),

    /** The result of `work` on this document, or undefined once a fault in it is on show. */
    async attempt<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
      showMessage();
      if (content.text.trim() === '') {
        showError({ code: 'NO_POLICY', message: 'Paste a document or open a file first.' });
        return undefined;
      }
      try {
        return await work();
      } catch (error) {
        if (!(error instanceof Refusal && DOCUMENT_FAULTS.has(error.problem.code))) throw error;
        if (!(await onFault?.(error.problem))) showError(error.problem);
        return undefined;
      }
    },
  };
}
