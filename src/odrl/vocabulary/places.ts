import codes from 'cldr-core/supplemental/codeMappings.json' with { type: 'json' };
import territories from 'cldr-core/supplemental/territoryContainment.json' with { type: 'json' };
import { Collector, type Said } from './collector.js';

const EU_COUNTRY_LIST = 'http://publications.europa.eu/resource/authority/country/';

/** UN regions have three digits. CLDR lists those that cut across its tree apart. */
const REGION = /^(\d{3}|EU)(-status-grouping)?$/;
/** CLDR's own group of the islands that the UN puts in no subregion. */
const OUTLYING_OCEANIA = 'QO';

/** Countries, the UN's regions and the EU, from the Unicode CLDR. */
export function saidOfPlaces(): Said {
  const containment: Record<string, { _contains: string[] } | undefined> =
    territories.supplemental.territoryContainment;
  const mappings: Record<string, object | undefined> = codes.supplemental.codeMappings;
  const partsOf = (group: string): string[] =>
    (containment[group]?._contains ?? []).flatMap((part) =>
      part === OUTLYING_OCEANIA ? partsOf(part) : part,
    );

  const collector = new Collector();
  for (const group of Object.keys(containment)) {
    const region = REGION.exec(group)?.[1];
    if (region === undefined) continue;
    for (const part of partsOf(group)) {
      const isCountry = !(part in containment);
      if (isCountry || REGION.test(part)) collector.relate(part, 'broader', region);
      const mapping = mappings[part];
      if (!isCountry || !mapping || !('_alpha3' in mapping)) continue;
      collector.relate(String(mapping._alpha3), 'same', part);
      collector.relate(EU_COUNTRY_LIST + String(mapping._alpha3), 'same', part);
    }
  }
  return collector.said();
}
