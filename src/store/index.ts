// PostgreSQL behind verbs. Rows and SQL do not leave this folder.

export { explainDatabaseError } from './database/errors.js';
export { DEFAULT_POOL, type DatabaseSettings } from './database/settings.js';
export { indexEntryOf, type IndexEntry } from './indexing/entry.js';
export type { Inspected } from './inspect.js';
export { openStore } from './open.js';
export { MAX_LABELS } from './records.js';
export type {
  Catalogue,
  DuplicateGroup,
  PolicyFilter,
  Registration,
  Sameness,
  StoredPolicy,
} from './records.js';
export type { Reread, Settled } from './rereads.js';
export {
  containedProbes,
  containingProbes,
  equivalentProbes,
  outlinesOver,
  overlappingProbes,
} from './search/probes.js';
export { START, type Search, type SearchWork } from './search/search.js';
export { usableOutlines, usableProbes, wishedOnlyOfSeveral } from './search/usable-probes.js';
export type { Store } from './store.js';
export type { Submitted } from './submissions.js';
export type { EncodedMeaning } from './tables/meaning.js';
export { isChanging, type VocabularyState } from './tables/registry-state.js';
export type { NewVocabulary, StoredVocabulary } from './tables/vocabulary.js';
export { VocabularySwitched } from './write/in-force.js';
export type { Content, NewPolicy } from './write/policies.js';
export {
  unboundKey,
  type Restored,
  type RestoredCatalogue,
  type RestoredPolicy,
} from './write/restore.js';
