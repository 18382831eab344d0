import { KNOWN_ACTIONS, ODRL, OTHER_ROLES } from '../../model/index.js';

export const words = (list: string): string[] => list.trim().split(/\s+/);

const inOdrl = (names: readonly string[]): string[] =>
  names.filter((name) => name.startsWith(ODRL)).map((name) => name.slice(ODRL.length));

export const LEFT_OPERANDS: readonly string[] = words(`
  absolutePosition absoluteSize absoluteSpatialPosition absoluteTemporalPosition count dateTime
  delayPeriod deliveryChannel device elapsedTime event fileFormat industry language media
  meteredTime payAmount percentage product purpose recipient relativePosition relativeSize
  relativeSpatialPosition relativeTemporalPosition resolution spatial spatialCoordinates system
  systemDevice timeInterval unitOfCount version virtualLocation`);

export const OPERATORS: readonly string[] = words(
  'eq neq lt lteq gt gteq isA hasPart isPartOf isAllOf isAnyOf isNoneOf',
);

/** Properties whose text values are ids. */
export const LINKS: readonly string[] = [
  ...words(`
    assignee assigneeOf assigner assignerOf consequence constraint duty hasPolicy implies includedIn
    inheritFrom obligation partOf permission profile prohibition refinement relation remedy
    rightOperandReference source target`),
  ...inOdrl(OTHER_ROLES),
];

/** Properties whose text values are words of a vocabulary. */
export const WORD_LINKS: readonly string[] = words('action conflict function leftOperand operator');

const OTHER_PROPERTIES = words(`
  and andSequence dataType failure inheritAllowed inheritRelation operand or payeeParty proximity
  rightOperand scope status timedCount uid undefined unit xone`);

const CLASSES = words(`
  Action Agreement Assertion Asset AssetCollection AssetScope ConflictTerm Constraint Duty
  LeftOperand LogicalConstraint Offer Operator Party PartyCollection PartyScope Permission Policy
  Privacy Prohibition Request RightOperand Rule Set Ticket`);

/** The words of the ODRL 2.2 vocabulary, with their IRIs. */
export const ODRL_TERMS: ReadonlyMap<string, string> = new Map(
  [
    ...CLASSES,
    ...LINKS,
    ...WORD_LINKS,
    ...OTHER_PROPERTIES,
    ...LEFT_OPERANDS,
    ...OPERATORS,
    ...inOdrl(KNOWN_ACTIONS),
    ...words('perm prohibit invalid policyUsage'),
  ].map((word) => [word, ODRL + word]),
);
