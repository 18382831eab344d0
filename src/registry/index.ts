// The use cases over the store: register, import, search and back up.

export { createRegistry, type Registry } from './create-registry.js';
export { runJob, type AnswerTo, type InputOf, type JobName, type RunJob } from './jobs.js';
export type {
  Difference,
  ListRequest,
  Match,
  Matches,
  Page,
  PageRequest,
  PolicyInput,
} from './registry.js';
export type { FindRequest } from './find.js';
export type { CatalogueImport } from './registry.js';
export type { UsableMatch } from './usable.js';
