export const DAY = 86_400;
/** The mean Gregorian month, so that twelve make a year. */
export const MONTH = 2_629_746;

export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

// The Gregorian calendar repeats every 400 years, which lets `Date` serve for any year.
const CYCLE_YEARS = 400;
const CYCLE_DAYS = 146_097;
const DAY_MS = DAY * 1000;

/** Days since 1970-01-01; undefined for a date that the calendar lacks. */
export function daysSinceEpoch({ year, month, day }: CivilDate): number | undefined {
  const cycles = Math.floor((year - 2000) / CYCLE_YEARS);
  const date = new Date(Date.UTC(year - cycles * CYCLE_YEARS, month - 1, day));
  if (date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day) return undefined;
  return date.getTime() / DAY_MS + cycles * CYCLE_DAYS;
}

export function civilDate(days: number): CivilDate {
  const cycles = Math.floor(days / CYCLE_DAYS);
  const date = new Date((days - cycles * CYCLE_DAYS) * DAY_MS);
  return {
    year: date.getUTCFullYear() + cycles * CYCLE_YEARS,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
  };
}
