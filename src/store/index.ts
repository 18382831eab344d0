// PostgreSQL behind verbs. Rows and SQL do not leave this folder.

export { explainDatabaseError, openDatabase, type Database } from './database/index.js';
export { DEFAULT_POOL, type DatabaseSettings } from './database/settings.js';
export { indexEntryOf, type IndexEntry } from './indexing/entry.js';
export { encodeDetails, toStoredPolicy } from './tables/policy.js';
export type {
  Catalogue,
  DuplicateGroup,
  PolicyFilter,
  Sameness,
  Statistics,
  StoredPolicy,
} from './records.js';
export { containedProbes, containingProbes, overlappingProbes } from './search/probes.js';
export { search, START, type Allowance, type Search } from './search/search.js';
export { addToOfferCounts } from './sql/add-to-offer-counts.js';
export { countTaggedGroups } from './sql/count-tagged-groups.js';
export { deleteCatalogueRow } from './sql/delete-catalogue.js';
export { deleteIndexRows } from './sql/delete-index-rows.js';
export type { PolicyRow } from './sql/fragments.js';
export { insertMeanings } from './sql/insert-meanings.js';
export { leadWithRarest } from './sql/lead-with-rarest.js';
export { listGroups } from './sql/list-groups.js';
export {
  listPolicies,
  listPoliciesOfEach,
  type Fingerprints,
  type PolicyRange,
} from './search/list-policies.js';
export { recount, type Recount } from './write/recount.js';
export { selectCatalogues } from './tables/catalogue.js';
export { selectGroupExamples } from './sql/select-group-examples.js';
export { selectIndexEntries } from './sql/select-index-entries.js';
export { selectMeaningIds } from './sql/select-meaning-ids.js';
export { selectNewest } from './sql/select-newest.js';
export { selectOffers } from './sql/select-offers.js';
export { selectPolicies } from './sql/select-policies.js';
export { selectSources } from './sql/select-sources.js';
export { selectTags } from './sql/select-tags.js';
export type { Sql } from './database/sql.js';
export { upsertCatalogue } from './sql/upsert-catalogue.js';
export { writeGroupSizes } from './sql/write-group-sizes.js';
export { storeOf, type Store } from './store.js';
export { loadDocuments, loadRuns, loadSubmissions, type Submitted } from './submissions.js';
export { tagFilter, tagsOf } from './tables/policy-tag.js';
export { inSnapshot } from './transaction.js';
export { addPolicies, type Content, type NewPolicy } from './write/policies.js';
export { removePolicies } from './write/remove-policies.js';
export type { Write } from './write/writer.js';
