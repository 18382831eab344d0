import { Budget, equivalent, senseOf } from '../../engine/index.js';
import {
  dialectOf,
  OdrlError,
  rulesOf,
  type Constraint,
  type Dialect,
  type Named,
  type Policy,
  type Problem,
  type Reading,
  type Rule,
  type Vocabulary,
} from '../../model/index.js';
import { withKnownNames } from '../vocabulary/known-names.js';
import { EDC_MULTI_VALUED, edcOperand, withEdcOperand, withPartnerList } from './edc-operands.js';
import { EDC_RULES, type Setting } from './edc.js';
import { withValuesHeldTogether } from './held-together.js';
import { mapAtoms } from './map.js';
import { withQualifiersBound } from './qualifiers.js';

/** A policy before any dialect, under a reading whose names are resolved. */
export interface Written extends Setting {
  readonly policy: Policy;
}

/** The policy that the engine, which knows only ODRL, is given for this one. */
export function inDialect(
  written: Written,
  dialect: Dialect = dialectOf(written.reading),
): { policy: Policy; reading: Reading } {
  let { policy } = written;
  if (dialect === 'EDC') for (const { rewrite } of EDC_RULES) policy = rewrite(policy, written);
  return withOperandsOf(dialect, policy, written.reading);
}

/** As `inDialect`, and under a vocabulary, which is no part of what is written. */
export function asOffer(written: Written, vocabulary: Vocabulary | undefined, dialect?: Dialect) {
  const { policy, reading } = inDialect(written, dialect);
  // A request is read in the dialect that the offer's reading names.
  const named = dialect ? { ...reading, dialect } : reading;
  return underVocabulary({ policy, reading: named }, vocabulary);
}

/** A request has its operands and names read as an offer does. Its permissions stay alternatives. */
export function asRequest(request: Written, offer: Reading): { policy: Policy; reading: Reading } {
  const dialect = dialectOf(offer);
  const multiValued = [...new Set([...request.reading.multiValued, ...offer.multiValued])].sort();
  const policy = dialect === 'EDC' ? mapAtoms(request.policy, withPartnerList) : request.policy;
  const read = withOperandsOf(dialect, policy, { ...request.reading, dialect, multiValued });
  const meant = underVocabulary(read, offer.vocabulary);
  return { policy: meant.policy, reading: meant.reading };
}

function underVocabulary(read: { policy: Policy; reading: Reading }, vocabulary?: Vocabulary) {
  if (!vocabulary) return { policy: read.policy, spelt: read.policy, reading: read.reading };
  const reading = { ...read.reading, vocabulary };
  return { policy: withKnownNames(read.policy, reading), spelt: read.policy, reading };
}

function withOperandsOf(dialect: Dialect, policy: Policy, reading: Reading) {
  if (dialect === 'EDC') {
    policy = mapAtoms(policy, withEdcOperand);
    const multiValued = new Set([...reading.multiValued.map(edcOperand), ...EDC_MULTI_VALUED]);
    reading = { ...reading, multiValued: [...multiValued].sort() };
  }
  return { policy: inEveryDialect(policy, reading), reading };
}

const inEveryDialect = (policy: Policy, reading: Reading): Policy =>
  withValuesHeldTogether(withQualifiersBound(policy), reading);

/** Each rule of EDC that has something to do, with the policy after it and those before it. */
function edcSteps(written: Written): { difference: string; policy: Policy }[] {
  const steps = [];
  let { policy } = written;
  for (const { rewrite, difference } of EDC_RULES) {
    const before = policy;
    policy = rewrite(policy, written);
    if (policy !== before) steps.push({ difference, policy });
  }
  return steps;
}

/** A quick test, which passes for every policy that EDC reads otherwise. */
export function mayDifferInEdc(written: Written): boolean {
  const { permissions, prohibitions, obligations } = written.policy;
  if (permissions.length !== 1 || prohibitions.length > 0) return true;
  return (obligations.length > 0 || !isPlain(permissions[0]!)) && edcSteps(written).length > 0;
}

/** Has nothing that a rule of EDC is about: no empty logical constraint, no `isPartOf` and no `isA`. */
function isPlain({ constraints, actions, targets, assignees, assigners, duties }: Rule): boolean {
  const stays = (one: Constraint): boolean =>
    one.type === 'atomic'
      ? withPartnerList(one) === one
      : one.operands.length > 0 && one.operands.every(stays);
  const isUnrefined = (named: readonly Named[]) =>
    named.every((one) => one.refinements.length === 0);
  return (
    duties.length === 0 &&
    constraints.every(stays) &&
    [actions, targets, assignees, assigners].every(isUnrefined)
  );
}

/** Says how the two dialects read a policy differently, if they do. */
export function dialectWarnings(written: Written): Problem[] {
  const differences = differencesOf(written);
  if (differences.length === 0) return [];
  const message =
    `To EDC, ${differences.join('; and ')}. ` +
    `This policy is read as ${dialectOf(written.reading)} reads it: name a dialect to choose.`;
  return [{ code: 'DIALECT_MATTERS', message }];
}

function differencesOf(written: Written): string[] {
  const { reading, limits } = written;
  try {
    const steps = edcSteps(written);
    if (steps.length === 0) return [];
    // The commonest case needs no engine: no rules permit nothing, and then any use.
    const isEmpty = rulesOf(written.policy).length === 0 && !written.policy.shared;
    if (isEmpty && reading.emptyPolicy === 'PERMITS_NOTHING') return [steps[0]!.difference];
    const budget = new Budget(limits.engineWork);
    const senses = [written, ...steps].map(({ policy }) =>
      senseOf(inEveryDialect(policy, reading), reading, budget),
    );
    const differ = (a: number, b: number) => !equivalent(senses[a]!, senses[b]!, budget);
    if (!differ(0, steps.length)) return [];
    return steps.filter((_, at) => differ(at, at + 1)).map((step) => step.difference);
  } catch (error) {
    if (!(error instanceof OdrlError)) throw error;
    return ['it may mean something else, but it is too complex to tell'];
  }
}
