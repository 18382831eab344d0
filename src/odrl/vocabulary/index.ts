// Vocabularies: from RDF, a table or the built-in places to the hierarchies that the engine uses.

export { mergeVocabularies } from './merge.js';
export { decodeVocabulary, readVocabulary } from './read.js';
export { changesBetween, encodeReliance, isTouched, type VocabularyChanges } from './reliance.js';
