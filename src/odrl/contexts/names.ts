import { ODRL, XSD } from '../../model/index.js';
import { ODRL_TERMS } from './odrl-terms.js';
import { EDC, expandPrefix, mendNamespace, prefixOf, WELL_KNOWN_PREFIXES } from './prefixes.js';
import type { Repairs } from './repairs.js';

/** `mendNamespace`, with a warning. */
export function mend(name: string, repairs: Repairs): string {
  const mended = mendNamespace(name);
  if (mended !== name) repairs.mendedNamespace(name, mended);
  return mended;
}

/** `expandPrefix`, with warnings. */
export function expand(
  name: string,
  prefixes: ReadonlyMap<string, string>,
  repairs: Repairs,
): string {
  const prefix = prefixOf(name);
  if (prefix === undefined) return mend(name, repairs);
  const assumed = prefixes.has(prefix) ? undefined : WELL_KNOWN_PREFIXES.get(prefix);
  if (assumed !== undefined) repairs.undeclaredPrefix(prefix, assumed);
  return expandPrefix(name, prefixes);
}

/** A property or class in EDC's namespace is the bare name, and a bare name may be ODRL's. */
export function settle(name: string, repairs: Repairs): string {
  const bare = name.startsWith(EDC) ? name.slice(EDC.length) : name;
  const term = ODRL_TERMS.get(bare);
  if (term !== undefined) repairs.assumedOdrlTerm(bare);
  return term ?? bare;
}

/** RDF cannot tell plain text from `xsd:string`, so no format does. */
export function significantDatatype(datatype: string): string | undefined {
  // ODRL's contexts turn the bare datatype `dateTime` into the left operand of that name.
  if (datatype === `${ODRL}dateTime`) return 'dateTime';
  return datatype === `${XSD}string` ? undefined : datatype;
}
