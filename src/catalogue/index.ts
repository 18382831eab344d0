// Finds the offers of a catalogue, groups them, takes out the duplicates and tells what changed.

export {
  addOffer,
  CHANGE_KINDS,
  changesBetween,
  describeChanges,
  differing,
  Listings,
  listingsOf,
  offerKey,
  type ChangeKind,
  type DatasetChange,
  type Versions,
} from './changes.js';
export { readOffer } from './content.js';
export { deduplicate, type Deduplication, type Offer } from './deduplicate.js';
export type { Dataset } from './types.js';
export { openCatalogue, readCatalogue, type CatalogueOptions, type OpenCatalogue } from './read.js';
