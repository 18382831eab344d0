import type { Problem } from '../../model/index.js';

const MESSAGES = {
  ROLE_AS_OPERAND:
    'Some actions, targets or parties cannot be listed, as in "anyone but Bob". They are ' +
    'written as constraints with the role as left operand, which other tools may not understand.',
  ANY_ACTION:
    'Some rules hold for actions that no list could name, so they have no action. ' +
    'Tools that require one may refuse them.',
  FLAG_AS_OPERAND:
    'Some rules depend on what else an act is, as in "distribute, but not also commercial use". ' +
    'That is the left operand urn:odrl-registry:also, which other tools may not understand.',
  NEGATION_AS_XONE:
    'ODRL has no "not". The opposite of isPartOf or an uninterpreted constraint is written as an ' +
    'xone of that constraint and one that always holds.',
  SEQUENCE_KEPT: 'An andSequence has no form without logical constraints, so it is kept.',
  RULES_MAY_OVERLAP:
    'ODRL cannot make a rule depend on a duty being unfulfilled, or a remedy fulfilled. ' +
    'Such conditions are left out. The meaning is the same, but rules may overlap.',
  DEFAULT_RULE:
    'One rule of the other kind, which matches every event, overrides the default effect of the ' +
    'reading. A tool with the opposite default does not need it.',
  FALSE_RULE:
    'The policy has no rules, or no permission, which tools read in different ways. ' +
    'It is written with one rule that matches no event.',
  PERMISSIONS_KEPT:
    'Either of two duties permits some event, while a prohibition is lifted only by all of its ' +
    'remedies. The policy is therefore written with permissions.',
  DIALECT_MATTERS:
    'This is plain ODRL, which EDC would read otherwise: it demands all permissions for one action, ' +
    'refuses on any one constraint of a prohibition, permits use where no permission is given, and ' +
    'takes isPartOf on partners for isAnyOf. ' +
    'For a connector, export the policy in the dialect EDC.',
  PERMISSIONS_KEPT_APART:
    'Some permissions for one action differ in their duties or parties, so no "or" can join them. ' +
    'A refinement that always holds tells them apart, but a connector may still demand all of them.',
} as const;

/** The places where an export goes beyond plain ODRL. */
export type Fallback = keyof typeof MESSAGES;

export function warningsFor(used: ReadonlySet<Fallback>): Problem[] {
  return [...used].sort().map((code) => ({ code, message: MESSAGES[code] }));
}
