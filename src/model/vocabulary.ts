export const ODRL = 'http://www.w3.org/ns/odrl/2/';
export const XSD = 'http://www.w3.org/2001/XMLSchema#';
export const CC = 'http://creativecommons.org/ns#';
/** Names that this project coins. */
export const OWN = 'urn:odrl-registry:';
/** Before a key of ODRL, the operand that keeps it where it does not belong. */
export const MISPLACED = `${OWN}misplaced:`;
/** The operator of a constraint that keeps a property which is not understood. */
export const STATES = `${OWN}states`;
/** Before an operator of ODRL, the one that keeps it uninterpreted. */
export const UNINTERPRETED = `${OWN}uninterpreted:`;

export const ACTION = `${ODRL}action`;
export const TARGET = `${ODRL}target`;
export const ASSIGNEE = `${ODRL}assignee`;
export const ASSIGNER = `${ODRL}assigner`;
export const USE = `${ODRL}use`;
export const TRANSFER = `${ODRL}transfer`;
export const COMMERCIAL_USE = `${CC}CommercialUse`;
export const COUNT = `${ODRL}count`;
export const DATE_TIME = `${ODRL}dateTime`;

/** The multi-valued operand whose values are the flags of an event: what else it is. */
export const ALSO = `${OWN}also`;
/** Like `isAnyOf` for flags, but the whole list is one dimension. */
export const ALSO_ANY_OF = `${OWN}anyFlagOf`;

/** A literal of this type is a name exactly as written, whatever it looks like. */
export const VERBATIM_NAME = `${XSD}token`;

/** Roles and relations other than target, assignee and assigner. */
export const OTHER_ROLES: readonly string[] = [
  'output',
  ...['attribut', 'compensat', 'consent', 'contract', 'inform', 'track'].flatMap((stem) => [
    `${stem}edParty`,
    `${stem}ingParty`,
  ]),
].map((term) => ODRL + term);

const ROLES = new Set([ACTION, TARGET, ASSIGNEE, ASSIGNER, ...OTHER_ROLES]);

/** True for the attributes whose values are always names. */
export function isRole(attribute: string): boolean {
  return ROLES.has(attribute);
}
