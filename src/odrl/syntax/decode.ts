import { OdrlError } from '../../model/index.js';

// Some releases of Node decode the label windows-1252 as Latin-1, which differs in this range.
const WINDOWS_80_TO_9F = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

/** The text of a file in UTF-8, UTF-16, Windows-1252 or what XML declares, without its byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = evidentEncoding(bytes);
  try {
    return new TextDecoder(encoding ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    if (encoding === undefined) return decodeLegacy(bytes);
    const name = encoding.toUpperCase();
    throw new OdrlError(
      'SYNTAX_ERROR',
      `The file starts as ${name} but is cut short, or holds a lone surrogate or other bytes that are not ${name}.`,
    );
  }
}

/** Without a mark, UTF-16 shows in the zero half of the first character, which is ASCII. */
function evidentEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return undefined;
}

/** For bytes that have no mark and are not valid UTF-8. */
function decodeLegacy(bytes: Uint8Array): string {
  const lenient = new TextDecoder().decode(bytes);
  const label = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)/.exec(lenient.slice(0, 200))?.[1];
  if (label !== undefined && !/^utf/i.test(label)) return decodeDeclared(bytes, label);

  // In Windows-1252 hardly any letter happens to be valid UTF-8. Where most are, the file is damaged.
  const foreign = lenient.replace(/[ -~\s]+/g, '');
  const valid = foreign.replaceAll('\uFFFD', '').length;
  if (valid * 2 < foreign.length) return decodeWindows1252(bytes);
  const message = 'The file mixes UTF-8 with bytes that are not UTF-8. Save all of it as UTF-8.';
  throw new OdrlError('SYNTAX_ERROR', message, lineAt(lenient, lenient.indexOf('\uFFFD')));
}

function decodeDeclared(bytes: Uint8Array, label: string): string {
  try {
    const decoder = new TextDecoder(label, { fatal: true });
    return decoder.encoding === 'windows-1252' ? decodeWindows1252(bytes) : decoder.decode(bytes);
  } catch {
    const message = `The file cannot be read in the encoding ${label} that it declares. Save it as UTF-8.`;
    throw new OdrlError('SYNTAX_ERROR', message, 'line 1');
  }
}

function decodeWindows1252(bytes: Uint8Array): string {
  return new TextDecoder('windows-1252')
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_80_TO_9F.charAt(byte.charCodeAt(0) - 0x80));
}

/** Refuses what is not text, and what PostgreSQL could not store. */
export function checkCharacters(text: string, place: (offset: number) => string | undefined): void {
  if (text.includes('\0')) {
    const message = 'The document holds a NUL character (U+0000). Remove it.';
    throw new OdrlError('SYNTAX_ERROR', message, place(text.indexOf('\0')));
  }
  if (!text.isWellFormed()) {
    const message = 'The document holds a lone surrogate, which is half of a character.';
    throw new OdrlError('SYNTAX_ERROR', message, place(text.search(/\p{Surrogate}/u)));
  }
}

export function lineAt(text: string, offset: number): string {
  const lineEnd = /\r\n?|\n/g;
  let line = 1;
  while (lineEnd.test(text) && lineEnd.lastIndex <= offset) line++;
  return `line ${line}`;
}

/** Keeps a quotation from a document short enough for a message. */
export function excerpt(text: string, length = 200): string {
  return text.length > length ? `${text.slice(0, length).toWellFormed()}…` : text;
}
