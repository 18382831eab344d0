// Documents in and out.

export {
  CATENA_X,
  CATENA_X_2025,
  TRACTUS_X,
  DCAT,
  expandPrefix,
  IDS,
} from './contexts/prefixes.js';
export { isFromDataspace } from './dialect/dataspace.js';
export { asOffer, asRequest, inDialect, type Written } from './dialect/index.js';
export { enclosedIn, relocated } from './graph/enclosed.js';
export { isJsonNode, type JsonNode } from './graph/from-json.js';
export type { StatementGraph } from './graph/from-statements.js';
export type { Graph, GraphNode, Term } from './graph/graph.js';
export { asWrapper } from './graph/json-literal.js';
export { parseDocument, parseSyntax, toGraph, type Syntax } from './graph/parse.js';
export { withLines, type Locate } from './graph/places.js';
export { FIRST, REST } from './graph/rdf-lists.js';
export { isDescriptive } from './read/descriptive.js';
export { isCollection } from './read/entity.js';
export { sharedIndexOf } from './read/find-policies.js';
export {
  normaliseRead,
  readEvent,
  readPolicies,
  readPolicy,
  readPolicyNode,
  type ReadOptions,
  type ReadOutcome,
  type ReadPolicy,
} from './read/index.js';
export {
  DUTY_KEYS,
  LOGICAL_KEYS,
  resolveKey,
  RULE_KEYS,
  soundsLikeRules,
  SUBJECT_KEYS,
} from './read/keys.js';
export { decodeText, excerpt } from './syntax/decode.js';
export { copyWithout, cutFromText, Omissions } from './syntax/json-edit.js';
export { documentFromJson, parseLosslessly } from './syntax/json-native.js';
export { parseJson } from './syntax/json-text.js';
export {
  asArray,
  checkJsonValue,
  childPath,
  isArray,
  isObject,
  toDocument,
  writeJson,
  type JsonObject,
} from './syntax/json-value.js';
export { writeRdf, type Statements } from './syntax/statements.js';
export { withoutSpans } from './syntax/translation.js';
export {
  changesBetween,
  decodeVocabulary,
  encodeReliance,
  isTouched,
  mergeVocabularies,
  readVocabulary,
  type VocabularyChanges,
} from './vocabulary/index.js';
export { exportMeaning, exportRuleSet, type Export, type RuleKind } from './write/index.js';
export { READER_REVISION } from './read/revision.js';
export { isRuleWithoutText } from './read/rule.js';
export { WARNING_CODES } from './read/warnings.js';
