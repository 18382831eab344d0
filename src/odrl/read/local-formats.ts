/** Dates and numbers as people write them, turned into ISO 8601 and plain decimals. */

export const AMBIGUOUS = Symbol('ambiguous');
export type Respelling = string | typeof AMBIGUOUS | undefined;

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );

const TIME =
  /(?:T|,? )(\d{1,2})(:\d\d(?::\d\d(?:[.,]\d+)?)?) ?([AP]M)? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? /i;
/** Java names the zone after the offset, which has already settled the instant. */
const ZONE_NAME = /(?<=Z|[+-]\d\d:\d\d)\[[\w/+-]{1,40}\]$/;

/** The ISO form of a date with an optional time. Whether that day exists is not checked. */
export function toIsoDate(written: string): Respelling {
  const text = written.replace(WEEKDAY, '').replace(ZONE_NAME, '');
  const time = TIME.exec(text);
  const day = toIsoDay(time ? text.slice(0, time.index) : text);
  if (typeof day !== 'string' || !time) return day;
  const [, clock = '', rest = '', half, zone = 'Z'] = time;
  if (half && Number(clock) > 12) return undefined;
  const hour = half ? String((Number(clock) % 12) + (/p/i.test(half) ? 12 : 0)) : clock;
  const offset = /^[+-]/.test(zone)
    ? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`
    : 'Z';
  return `${day}T${hour.padStart(2, '0')}${rest.replace(',', '.')}${offset}`;
}

function toIsoDay(text: string): Respelling {
  let match = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/.exec(text);
  if (match) return isoDay(match[1], match[3], match[4]);

  match = /^(\d\d?)\. ?(\d\d?)\. ?(\d{4})$/.exec(text);
  if (match) return isoDay(match[3], match[2], match[1]);

  match = /^(\d\d?)([-/])(\d\d?)\2(\d{4})$/.exec(text);
  if (match) {
    const [first, second] = [Number(match[1]), Number(match[3])];
    if (first <= 12 && second <= 12 && first !== second) return AMBIGUOUS;
    return isoDay(match[4], Math.min(first, second), Math.max(first, second));
  }

  match = /^(\d\d?)(?:st|nd|rd|th|\.)?[ -]([a-z]{3,9})\.?,?[ -](\d{4})$/i.exec(text);
  if (match) return isoDay(match[3], monthNumber(match[2]), match[1]);

  match = /^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})$/i.exec(text);
  return match ? isoDay(match[3], monthNumber(match[1]), match[2]) : undefined;
}

function monthNumber(word = ''): number | undefined {
  const index = MONTHS.findIndex((month) => month.startsWith(word.toLowerCase()));
  return index < 0 ? undefined : index + 1;
}

function isoDay(...parts: (string | number | undefined)[]): string | undefined {
  if (parts.includes(undefined)) return undefined;
  return parts.map((part) => String(part).padStart(2, '0')).join('-');
}

/** The plain form of a number that has a decimal comma or groups of thousands. */
export function toPlainNumber(text: string): Respelling {
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text)) return AMBIGUOUS;
  if (/^[+-]?\d+,\d+$/.test(text)) return text.replace(',', '.');
  if (/^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(text)) return text.replaceAll(',', '');
  if (/^[+-]?[1-9]\d{0,2}(\.\d{3})+,\d+$/.test(text)) {
    return text.replaceAll('.', '').replace(',', '.');
  }
  return undefined;
}
