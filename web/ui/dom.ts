export type Child = Node | string | false | null | undefined;

/** Properties that parse markup or load a URL are left out, so text can only ever be text. */
type Properties<Tag extends keyof HTMLElementTagNameMap> = Partial<
  Omit<HTMLElementTagNameMap[Tag], 'innerHTML' | 'outerHTML' | 'srcdoc' | 'href' | 'src' | 'style'>
>;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Properties<Tag> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  fill(node, ...children);
  return node;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

export const box = (className: string, ...children: Child[]) =>
  element('div', { className }, ...children);

export const hint = (...children: Child[]) => element('p', { className: 'hint' }, ...children);

/** Text from a document, isolated so that its direction marks cannot reorder the words around it. */
export const quoted = (text: string) => element('bdi', {}, text);

export const button = (text: string, onclick: () => void, className = '') =>
  element('button', { type: 'button', className, onclick }, text);

export const submitButton = (text: string) => element('button', { className: 'primary' }, text);

export function form(onSubmit: () => void, ...children: Child[]): HTMLFormElement {
  const node = element('form', {}, ...children);
  node.addEventListener('submit', (event) => {
    event.preventDefault();
    onSubmit();
  });
  return node;
}

/** A region that assistive technology announces by its heading. */
export const card = (title: string, ...children: Child[]) =>
  element(
    'section',
    { className: 'card', ariaLabel: title },
    element('h2', {}, title),
    ...children,
  );

let lastId = 0;
export const uniqueId = () => `id-${++lastId}`;

export function labelled(text: string, control: HTMLElement): HTMLElement {
  control.id ||= uniqueId();
  return box('control', element('label', { htmlFor: control.id }, text), control);
}

/** A select whose value is known to be one of the keys of `choices`. */
export function select<Value extends string>(choices: Record<Value, string>) {
  const options = Object.entries<string>(choices).map(([value, text]) =>
    element('option', { value }, text),
  );
  return element('select', {}, ...options) as HTMLSelectElement & { value: Value };
}

/** A disclosure that builds its content when first opened. */
export function disclosure(summary: Child, build: () => Node): HTMLDetailsElement {
  const node = element('details', {}, element('summary', {}, summary));
  node.addEventListener('toggle', () => node.append(build()), { once: true });
  return node;
}
