// Finds the offers of a catalogue, groups them, and takes out the duplicates.

export { deduplicate, type Deduplication, type Offer } from './deduplicate.js';
export { readCatalogue, type CatalogueOptions } from './read.js';
