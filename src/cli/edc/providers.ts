import { isObject, parseJson } from '../../odrl/index.js';
import { DEFAULT_LIMITS, OdrlError } from '../../model/index.js';

export interface Provider {
  /** Its endpoint of the Dataspace Protocol. */
  readonly address: string;
  readonly id: string;
  readonly protocol?: string;
}

export interface ListedProvider extends Provider {
  /** Of its catalogue. The id unless given. */
  readonly name: string;
}

type Field = keyof ListedProvider;
type Entry = readonly [place: string, fields: Partial<Record<Field, string>>];

/** What people and EDC call each field, in lower case and without separators. */
const HEADINGS: Readonly<Record<Field, readonly string[]>> = {
  name: ['name', 'catalogue', 'catalog'],
  address: ['provider', 'address', 'url', 'dspurl', 'endpoint', 'counterpartyaddress'],
  id: ['providerid', 'id', 'did', 'bpn', 'participantid', 'counterpartyid'],
  protocol: ['protocol'],
};

function fieldOf(heading: string): Field | undefined {
  const word = heading.toLowerCase().replace(/[^a-z]/g, '');
  return (Object.keys(HEADINGS) as Field[]).find((field) => HEADINGS[field].includes(word));
}

export const ADDRESS_RULE = 'must look like https://host/path, without a password';

export function isAddress(text: string): boolean {
  const url = URL.canParse(text) && !/\s/.test(text) ? new URL(text) : undefined;
  return url !== undefined && /^https?:$/.test(url.protocol) && !url.username && !url.password;
}

/** A name that is safe for a file on any system. */
export const fileNameOf = ({ name }: ListedProvider): string =>
  `${name.replace(/^[.-]|[^\p{L}\p{N}_.-]/gu, '_')}.json`;

/** A refusal gives the place and never the text, which may hold a password. */
const refuse = (message: string, place?: string) => new OdrlError('BAD_USER_INPUT', message, place);

/** Reads a list of providers: a JSON list of objects, or one provider a line. */
export function readProviders(text: string): ListedProvider[] {
  const places = new Map<string, string>();
  const providers = (/^\s*[[{]/.test(text) ? fromJson(text) : fromLines(text)).map(
    ([place, fields]) => {
      const { address, id, protocol } = fields;
      if (!address || !id) throw refuse('A provider needs an address and an id.', place);
      if (!isAddress(address)) throw refuse(`The address ${ADDRESS_RULE}.`, place);
      const provider = { name: fields.name ?? id, address, id, protocol };
      const file = fileNameOf(provider).toLowerCase();
      const earlier = places.get(file);
      if (earlier)
        throw refuse(
          `Its catalogue would replace that of ${earlier}. Give each its own name.`,
          place,
        );
      places.set(file, place);
      return provider;
    },
  );
  if (providers.length === 0) throw refuse('No provider is listed.');
  return providers;
}

function fromJson(text: string): Entry[] {
  const { value } = parseJson(text, DEFAULT_LIMITS.nesting);
  const list = isObject(value) ? (value.providers ?? [value]) : value;
  if (!Array.isArray(list)) throw refuse('Expected a list of providers.');
  return list.map((item: unknown, index) =>
    entryOf(`provider ${index + 1}`, isObject(item) ? Object.entries(item) : []),
  );
}

/** Other columns, such as a contact, are the user's own business. */
function entryOf(
  place: string,
  cells: readonly (readonly [heading: string, value: unknown])[],
): Entry {
  const fields: Entry[1] = {};
  for (const [heading, value] of cells) {
    // "provider" is the address, as it is among the flags, unless it holds none.
    const isName = /^provider$/i.test(heading) && !String(value).includes('://');
    const field = isName ? 'name' : fieldOf(heading);
    if (!field || value === null || value === '') continue;
    if (typeof value !== 'string') throw refuse(`The ${field} must be text.`, place);
    if (field in fields) throw refuse(`The ${field} is given twice.`, place);
    fields[field] = value.trim();
  }
  return [place, fields];
}

function fromLines(text: string): Entry[] {
  const rows = text
    .split(/\r\n?|\n/)
    .map((line, index) => ({ place: `line ${index + 1}`, cells: cellsOf(line) }))
    .filter(({ cells }) => cells.some(Boolean));
  const first = rows[0]?.cells ?? [];
  const headings =
    first.some((cell) => fieldOf(cell) === 'address') && !first.some(isAddress) ? first : undefined;
  return rows.slice(headings ? 1 : 0).map(({ place, cells }) => {
    if (!headings) return entryOf(place, byLooks(cells.filter(Boolean), place));
    if (cells.slice(headings.length).some(Boolean))
      throw refuse('There are more columns than headings.', place);
    return entryOf(
      place,
      headings.map((heading, column) => [heading, cells[column] ?? '']),
    );
  });
}

/** Cells are parted by tabs, semicolons or commas, or else by spaces. Quotes keep one together, and `#` starts a comment. */
function cellsOf(line: string): string[] {
  const quoted = /"(?:[^"]|"")*"/g;
  const mask = line.replace(quoted, (cell) => '"'.repeat(cell.length)).replace(/(^|\s)#.*/, '');
  const separator = ['\t', ';', ','].find((character) => mask.trim().includes(character));
  const cell = separator ? new RegExp(`(?<=^|${separator})[^${separator}]*`, 'g') : /\S+/g;
  return [...mask.matchAll(cell)].map(({ 0: { length }, index }) =>
    line
      .slice(index, index + length)
      .trim()
      .replace(/^"(.*)"$/, '$1')
      .replaceAll('""', '"'),
  );
}

/** Without headings, the address, the protocol and most ids are plain to see. Otherwise the name comes before the id. */
function byLooks(cells: readonly string[], place: string): [Field, string][] {
  const rest = [...cells];
  const take = (field: Field, at: number): [Field, string] => [
    field,
    at < 0 ? '' : rest.splice(at, 1).join(),
  ];
  const lastLike = (pattern: RegExp) => rest.findLastIndex((cell) => pattern.test(cell));
  const fields = [
    take(
      'address',
      rest.findIndex((cell) => cell.includes('://')),
    ),
    take('protocol', lastLike(/^dataspace-protocol/)),
    take('id', lastLike(/^(did:|BPN)/) < 0 ? rest.length - 1 : lastLike(/^(did:|BPN)/)),
    take('name', 0),
  ];
  if (rest.length > 0)
    throw refuse('Expected NAME ADDRESS ID. Put a name with spaces in quotes.', place);
  return fields;
}
