export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Where in `text` a problem's path points, or undefined if that is not certain. */
export function locate(text: string, path: string): Span | undefined {
  const line = /^line (\d+)/i.exec(path)?.[1];
  return line === undefined ? locateInJson(text, path) : locateLine(text, Number(line));
}

function locateLine(text: string, line: number): Span | undefined {
  const lines = text.split('\n');
  const found = lines[line - 1];
  if (found === undefined) return undefined;
  const start = lines.slice(0, line - 1).reduce((sum, before) => sum + before.length + 1, 0);
  return { start, end: start + found.length };
}

/** Paths are compared without prefixes and `[0]`, as one object may stand for an array of one. */
function locateInJson(text: string, path: string): Span | undefined {
  if (!/^\s*[[{]/.test(text)) return undefined;
  const wanted = `.${path.replaceAll('[0]', '')}`;
  const found: Span[] = [];
  const trail: (string | number)[] = [];
  const note = (start: number) => {
    const here = trail.map((step) => (typeof step === 'string' ? `.${step}` : `[${step}]`));
    if (!here.join('').replaceAll('[0]', '').endsWith(wanted)) return;
    const end = text.indexOf('\n', start);
    found.push({ start, end: end < 0 ? text.length : end });
  };
  for (const { 0: token, 1: key, 2: colon, index } of text.matchAll(
    /"((?:[^"\\]|\\.)*)"(\s*:)?|[[\]{},]/g,
  )) {
    const last = trail.at(-1);
    if (key !== undefined && colon) {
      trail.splice(-1, 1, key.replace(/^.*[:/#]/, ''));
      note(index);
    } else if (token === '{') {
      if (typeof last === 'number' && last > 0) note(index);
      trail.push('');
    } else if (token === '[') trail.push(0);
    else if (token === '}' || token === ']') trail.pop();
    else if (token === ',' && typeof last === 'number') trail.splice(-1, 1, last + 1);
  }
  return found.length === 1 ? found[0] : undefined;
}
