// The plain data that all layers share.

export {
  BROAD_ACTIONS,
  coveredActions,
  currentAction,
  foldActions,
  isOutsideAction,
  KNOWN_ACTIONS,
} from './actions.js';
export type { Event, Fact } from './event.js';
export { FORMATS, type DocumentSource, type Format } from './formats.js';
export type {
  Hierarchy,
  Lists,
  Vocabulary,
  VocabularyInput,
  VocabularyStatements,
} from './hierarchy.js';
export { completeLimits, DEFAULT_LIMITS, limitExceeded, type Limits } from './limits.js';
export { namesUsedBy } from './names-used.js';
export { attempt, metLimit, unwrap, type Outcome, type Refusal } from './outcome.js';
export {
  ANY_EVENT,
  rulesOf,
  type AtomicConstraint,
  type Clause,
  type Constraint,
  type Link,
  type LogicalConstraint,
  type Named,
  type Policy,
  type Rule,
  type Scope,
} from './policy.js';
export { OdrlError, type ErrorCode, type Failure, type Problem } from './problem.js';
export {
  completeReading,
  DEFAULT_READING,
  dialectOf,
  DIALECTS,
  READING_KEYS,
  type Dialect,
  type PartialReading,
  type Reading,
  type ReadingChoices,
} from './reading.js';
export { longName, shortName } from './short-name.js';
export type { Document, Parent, Submission } from './submission.js';
export { NamesInUse, typedName, withTypedNames } from './typed-name.js';
export {
  ACTION,
  ALSO,
  ALSO_ANY_OF,
  ASSIGNEE,
  ASSIGNER,
  CC,
  COMMERCIAL_USE,
  COUNT,
  DATE_TIME,
  isRole,
  MISPLACED,
  ODRL,
  OTHER_ROLES,
  OWN,
  STATES,
  TARGET,
  TRANSFER,
  UNINTERPRETED,
  USE,
  VERBATIM_NAME,
  XSD,
} from './vocabulary.js';
