interface Line {
  type?: unknown;
  name?: unknown;
  importedAt?: unknown;
  policies?: { offer?: { catalogue?: unknown; importedAt?: unknown } }[];
}

/**
 * In a backup of release 0.1.0 only a catalogue's own line tells its import, and a batch may lack
 * that line. The function that this returns takes the lines in order, and copies the date to offers.
 */
export function dateOffers(): (text: string) => string {
  const dates = new Map<unknown, unknown>();
  return (text) => {
    if (!text.includes('"catalogue"')) return text;
    try {
      const line = JSON.parse(text) as Line;
      if (line.type === 'catalogue') dates.set(line.name, line.importedAt);
      const offers = (line.policies ?? []).flatMap(({ offer }) => offer ?? []);
      const undated = offers.filter(({ importedAt }) => importedAt === undefined);
      for (const offer of undated) offer.importedAt = dates.get(offer.catalogue);
      return undated.length > 0 ? JSON.stringify(line) : text;
    } catch {
      // The registry says what is wrong with it.
      return text;
    }
  };
}
