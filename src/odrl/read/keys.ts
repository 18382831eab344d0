import { ODRL, OTHER_ROLES } from '../../model/index.js';
import { IDS, RDF } from '../contexts/prefixes.js';
import { localName, nearest } from './messages.js';

export const RULE_KEYS = ['permission', 'prohibition', 'obligation'] as const;
export const DUTY_KEYS = ['duty', 'remedy', 'consequence'] as const;
export const LOGICAL_KEYS = ['and', 'or', 'xone', 'andSequence'] as const;
export const ROLE_KEYS = OTHER_ROLES.map((role) => role.slice(ODRL.length));
export const SUBJECT_KEYS = ['target', 'assignee', 'assigner', ...ROLE_KEYS];
export const ATOM_KEYS = [
  'leftOperand',
  'operator',
  'operand',
  'rightOperand',
  'rightOperandReference',
  'unit',
  'dataType',
];

/** The properties that the reader acts on. It knows them by these short names. */
export const KEYS: readonly string[] = [
  ...RULE_KEYS,
  ...DUTY_KEYS,
  ...LOGICAL_KEYS,
  ...SUBJECT_KEYS,
  ...ATOM_KEYS,
  ...'action constraint refinement source value type uid profile conflict inheritFrom'.split(' '),
  ...'includedIn implies partOf hasPolicy assigneeOf assignerOf'.split(' '),
];

const EXACT = new Map<string, string>([
  ...KEYS.flatMap((key) => [[key, key] as const, [ODRL + key, key] as const]),
  [`${RDF}value`, 'value'],
]);

/** In lower case. The plurals and `…Expression` are those of EDC's Java model. */
const VARIANTS = new Map<string, string>([
  ...KEYS.map((key) => [key.toLowerCase(), key] as const),
  ...Object.entries({
    permissions: 'permission',
    prohibitions: 'prohibition',
    obligations: 'obligation',
    duties: 'duty',
    remedies: 'remedy',
    consequences: 'consequence',
    constraints: 'constraint',
    refinements: 'refinement',
    profiles: 'profile',
    inheritsfrom: 'inheritFrom',
    leftexpression: 'leftOperand',
    rightexpression: 'rightOperand',
    logicalconstraint: 'constraint',
    logicalconstraints: 'constraint',
    id: 'uid',
    payeeparty: 'compensatedParty',
  }),
]);

/** `ids:postDuty` is not among them: ODRL has no duty that comes after the use. */
const IDS_KEYS = new Map(
  Object.entries({
    consumer: 'assignee',
    provider: 'assigner',
    preDuty: 'duty',
    contractOffer: 'hasPolicy',
    actionRefinement: 'refinement',
    assetRefinement: 'refinement',
    participantRefinement: 'refinement',
  }).map(([word, key]) => [IDS + word, key]),
);

const namespaceOf = (key: string): string =>
  [ODRL, IDS].find((known) => key.startsWith(known)) ?? '';

/** The short name of a key, and whether it took a repair. An unknown key stays as it is. */
export function resolveKey(key: string): { key: string; repaired: boolean } {
  const exact = EXACT.get(key);
  if (exact !== undefined) return { key: exact, repaired: false };
  const variant =
    IDS_KEYS.get(key) ?? VARIANTS.get(key.slice(namespaceOf(key).length).toLowerCase());
  return { key: variant ?? key, repaired: variant !== undefined };
}

const RULE_WORDS = [
  ...RULE_KEYS,
  ...DUTY_KEYS,
  ...'constraint refinement permits prohibits requires'.split(' '),
];

/** True for a key that is named like one that holds rules or constraints, such as `cc:prohibits`. */
export function soundsLikeRules(key: string): boolean {
  return nearest(localName(key), RULE_WORDS) !== undefined;
}
