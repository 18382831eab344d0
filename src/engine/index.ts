// What a policy means: diagrams, fingerprints, decisions, and words for them.

export { Budget, isTooComplex } from './budget.js';
export { contains, equivalent, overlaps, relate } from './decide/compare.js';
export { mayBeUsable, usabilityBounds, type Bounds } from './check/bounds.js';
export { check } from './check/check.js';
export { isClock, isSettledByCheck } from './check/clock.js';
export { requestOf, type Request } from './check/request.js';
export { speaksOfTarget, testsTarget } from './check/target.js';
export { isAtLeast, USABILITIES, type Usability } from './check/usability.js';
export { mayContain, sketchOf } from './decide/sketch.js';
export { evaluate, type ReadFact } from './decide/evaluate.js';
export { explain } from './decide/exactness.js';
export type { UnstatedDuties } from './decide/situation.js';
export { findOutside, findShared } from './decide/witness.js';
export { Builder } from './diagram/builder.js';
export { coverOf, envelopeOf, ruleAround } from './diagram/cover.js';
export { decodeMeaning, encodeMeaning } from './diagram/codec.js';
export {
  attributeOf,
  dimensionsOf,
  dutyDimension,
  FLAG_TRUE,
  isAlso,
  isFlag,
  isSet,
  isWholeNumbered,
  roleDimension,
  sequenceDimension,
} from './diagram/dimension.js';
export { hashRule, isCanonical } from './diagram/hash.js';
export { countRules, edgesOf, simpleRules } from './diagram/paths.js';
export { FormulaBuilder } from './formula/builder.js';
export {
  canonicalDiagram,
  findRule,
  hasFewNodes,
  isDiagram,
  isWithin,
  meet,
} from './formula/events.js';
export { diagramOf, rebuild } from './formula/rebuild.js';
export type { Difference, DifferenceKind } from './differ/difference.js';
export { describeOffer, differences, type Side } from './differ/differences.js';
export { pairUp, withoutShared } from './differ/pairs.js';
export { actionsBelow, widestActions } from './hierarchy/actions.js';
export { changedActions, changedNames, EVERY_FACET, FACETS } from './hierarchy/changes.js';
export { relianceOf } from './hierarchy/reliance.js';
export { buildHierarchy, type Source } from './hierarchy/build.js';
export {
  findKnown,
  hierarchyOf,
  isInclusive,
  knownName,
  liesBelow,
  namesWithin,
  listsMembers,
  nameAt,
} from './hierarchy/names.js';
export { namesFor, regionsOf } from './hierarchy/regions.js';
export { isUnknownName, unknownNamesBetween } from './hierarchy/unknown.js';
export { difference, intersection } from './meaning/algebra.js';
export { clausesOnlyOf, withClauses } from './meaning/clauses.js';
export {
  FLAGGED_PARTS,
  hasFlag,
  reachIn,
  ROLE_OF,
  type FlaggedPart,
} from './meaning/also-reach.js';
export { flaggedProhibitions } from './meaning/also.js';
export { effectsOf } from './meaning/effects.js';
export { allDuties } from './meaning/duty.js';
export { withImpliedPermission } from './meaning/empty-policy.js';
export { followLinks } from './meaning/links.js';
export { lowerAtom, roleCondition } from './meaning/lower.js';
export { isMultiValued } from './meaning/multi-valued.js';
export { strongestObligations, unimplied } from './meaning/obligations.js';
export { RuleEvents } from './meaning/rule-events.js';
export { MEANING_WARNING_CODES } from './meaning/warnings.js';
export { diagramSenseOf, normalise, normaliseAsDiagram, senseOf } from './normalise.js';
export type {
  Condition,
  Diagram,
  Dimension,
  Duty,
  Events,
  Formula,
  Meaning,
  NormalPolicy,
  Relation,
  Sense,
  SimpleRule,
} from './types.js';
export {
  describeMeaning,
  describeTerms,
  SUMMARY_STEPS,
  summaryOf,
} from './words/describe-meaning.js';
export { findings } from './why/findings.js';
export { describeAll } from './words/describe-part.js';
export { describeClause } from './words/describe-clause.js';
export {
  describeCondition,
  describeDimension,
  describeDuty,
  describeRule,
} from './words/describe.js';
export { partsOf, type Part } from './written/parts.js';
