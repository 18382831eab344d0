// Finds the offers of a catalogue, groups them, and takes out the duplicates.

export { readOffer } from './content.js';
export { deduplicate, type Deduplication, type Offer } from './deduplicate.js';
export { readCatalogue, type CatalogueOptions } from './read.js';
