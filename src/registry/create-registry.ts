import { allowanceOf, batchOf } from '../core/index.js';
import { DEFAULT_LIMITS, type Dialect, type Limits, type Vocabulary } from '../model/index.js';
import type { SearchWork, Store } from '../store/index.js';
import { reindex, verify } from './audit.js';
import { exportRecords } from './backup.js';
import {
  deleteCatalogue,
  getCatalogue,
  importCatalogue,
  readingOfSearch,
  listCatalogues,
} from './catalogues.js';
import { underVocabulary, type Context } from './context.js';
import { findContained, findContaining, findEquivalent, findOverlapping } from './find.js';
import { describeGroups, duplicateGroups, groupPolicies } from './groups.js';
import { watchInForce } from './in-force.js';
import { readingOf } from './input.js';
import { runJob, type RunJob } from './jobs.js';
import {
  getDocumentJson,
  getMeanings,
  getPolicies,
  listPolicies,
  normalForm,
  policiesIn,
  resolve,
  resolveStored,
} from './look-up.js';
import { deletePolicy, register, registerAll, setLabels } from './register.js';
import { reread, searchWarnings } from './reread.js';
import { restoreRecords } from './restore.js';
import { checkStored, findUsable } from './usable.js';
import { applyChange, deleteVocabulary, putVocabulary, retrying } from './vocabularies.js';

export interface RegistryOptions {
  readonly limits?: Partial<Limits>;
  /** JSON-LD contexts by URL, beside the built-in ones. */
  readonly contexts?: Readonly<Record<string, object>>;
  /** For documents that name none. */
  readonly defaultDialect?: Dialect;
  /** Where documents are read and normalised. By default, on this thread. */
  readonly run?: RunJob;
  /** Called when a change of vocabulary has left policies to read again. */
  readonly onPending?: () => void;
  readonly allowance?: Partial<SearchWork>;
}

/** A few tens of milliseconds of work for the database, and as much for the server. */
const SEARCH_ALLOWANCE = { indexRows: 100_000, candidates: 2000 };

/** Everything that resolvers and commands can ask of the stored policies. Refusals are `OdrlError`s. */
export type Registry = ReturnType<typeof createRegistry>;

/** Cheap enough to call for each request: what is worth keeping is kept with the store. */
export function createRegistry(store: Store, options: RegistryOptions = {}) {
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const settings = { limits, contexts: options.contexts };
  const run: RunJob = options.run ?? ((name, input) => runJob(name, input, allowanceOf(settings)));
  const context: Context = {
    store,
    limits,
    defaultDialect: options.defaultDialect,
    allowance: { ...SEARCH_ALLOWANCE, engineWork: limits.engineWork, ...options.allowance },
    inForce: watchInForce(store, run),
    onPending: options.onPending,
    runJob: run,
    run: (name, submissions, catalogue) =>
      context.inForce
        .get()
        .then(({ vocabulary }) => run(name, { ...batchOf(submissions), catalogue, vocabulary })),
  };

  return {
    readingOf: readingOf.bind(null, context),
    readingOfSearch: readingOfSearch.bind(null, context),
    /** For a question that brings a vocabulary of its own, and stores nothing. */
    under: (vocabulary: Vocabulary) => readerOf(underVocabulary(context, vocabulary)),
    inForce: context.inForce,
    listVocabularies: store.vocabularies.list,
    putVocabulary: putVocabulary.bind(null, context),
    deleteVocabulary: deleteVocabulary.bind(null, context),
    applyChange: applyChange.bind(null, context),

    register: retrying(context, register),
    registerAll: retrying(context, registerAll),
    deletePolicy: deletePolicy.bind(null, context),
    setLabels: setLabels.bind(null, context),

    getPolicies: getPolicies.bind(null, context),
    getDocumentJson: getDocumentJson.bind(null, context),
    getMeanings: getMeanings.bind(null, context),
    listPolicies: listPolicies.bind(null, context),
    policiesIn: policiesIn.bind(null, context),
    ...readerOf(context),

    searchWarnings: searchWarnings.bind(null, context),
    findEquivalent: findEquivalent.bind(null, context),
    findContaining: findContaining.bind(null, context),
    findContained: findContained.bind(null, context),
    findOverlapping: findOverlapping.bind(null, context),
    findUsable: findUsable.bind(null, context),
    checkStored: checkStored.bind(null, context),

    statistics: store.statistics,
    duplicateGroups: duplicateGroups.bind(null, context),
    groupPolicies: groupPolicies.bind(null, context),
    describeGroups: describeGroups.bind(null, context),

    importCatalogue: retrying(context, importCatalogue),
    deleteCatalogue: deleteCatalogue.bind(null, context),
    getCatalogue: getCatalogue.bind(null, context),
    listCatalogues: listCatalogues.bind(null, context),

    exportRecords: exportRecords.bind(null, context),
    restoreRecords: retrying(context, restoreRecords),
    reread: reread.bind(null, context),
    verify: verify.bind(null, context),
    reindex: reindex.bind(null, context),
  };
}

function readerOf(context: Context) {
  return {
    resolve: resolve.bind(null, context),
    resolveStored: resolveStored.bind(null, context),
    normalForm: normalForm.bind(null, context),
  };
}
