// Exact numbers and times, and sets of them.

export { DAY } from './calendar.js';
export {
  alignPartitions,
  compareCuts,
  intervalBetween,
  mergeNeighbours,
  partitionOf,
  type Cut,
} from './cuts.js';
export {
  addDecimals,
  ceilDecimal,
  compareDecimals,
  floorDecimal,
  isWhole,
  multiplyDecimals,
  parseDecimal,
  TooManyDigits,
} from './decimal.js';
export { nameValue, toLiteral } from './format.js';
export { append, flatMap, take } from './lists.js';
export { naturalValue } from './natural.js';
export { once } from './once.js';
export {
  complementSet,
  foldSets,
  intersectSets,
  isEmptySet,
  isFullSet,
  namesOf,
  rangeOf,
  setHas,
  uniteSets,
} from './sets.js';
export { sha256 } from './sha256.js';
export {
  hasSubtree,
  holdersOf,
  holds,
  isPath,
  isSubtree,
  membership,
  setWith,
  spread,
  STEP,
} from './subtrees.js';
export { parseDate, parseDuration, parseInstant, parseOffset } from './time.js';
export type {
  Bound,
  Decimal,
  Interval,
  Kind,
  NameSet,
  OrderedKind,
  Value,
  ValueSet,
} from './value.js';
