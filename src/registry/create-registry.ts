import { allowanceOf, batchOf } from '../core/index.js';
import { DEFAULT_LIMITS, type Limits } from '../model/index.js';
import { storeOf, toStoredPolicy, type Allowance, type Database } from '../store/index.js';
import { reindex, verify } from './audit.js';
import { exportRecords } from './backup.js';
import { deleteCatalogue, getCatalogue, importCatalogue, listCatalogues } from './catalogues.js';
import type { Context } from './context.js';
import { contained, containing, find, findEquivalent, overlapping } from './find.js';
import { describeGroups, duplicateGroups, statistics } from './groups.js';
import { runJob, type RunJob } from './jobs.js';
import {
  getDocumentJson,
  getMeanings,
  getPolicies,
  normalForm,
  resolve,
  resolveStored,
} from './look-up.js';
import { pageOfPolicies, pagesOfGroups } from './policy-pages.js';
import { deletePolicy, register, registerAll } from './register.js';
import type { Registry } from './registry.js';
import { restoreRecords } from './restore.js';

export interface RegistryOptions {
  readonly limits?: Partial<Limits>;
  /** JSON-LD contexts by URL, beside the built-in ones. */
  readonly contexts?: Readonly<Record<string, object>>;
  /** Where documents are read and normalised. By default, on this thread. */
  readonly run?: RunJob;
  readonly allowance?: Partial<Allowance>;
}

/** A few tens of milliseconds of work for the database, and as much for the server. */
export const SEARCH_ALLOWANCE = { indexRows: 100_000, candidates: 2000 };

/** Cheap enough to call for each request: what is worth keeping is kept with the database. */
export function createRegistry(database: Database, options: RegistryOptions = {}): Registry {
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const settings = { limits, contexts: options.contexts };
  const run: RunJob = options.run ?? ((name, input) => runJob(name, input, allowanceOf(settings)));
  const context: Context = {
    store: storeOf(database),
    limits,
    allowance: { ...SEARCH_ALLOWANCE, engineWork: limits.engineWork, ...options.allowance },
    run: (name, submissions, catalogue) => run(name, { ...batchOf(submissions), catalogue }),
  };
  const { primary, replica } = database;

  return {
    register: (input) => register(context, input),
    registerAll: (inputs) => registerAll(context, inputs),
    deletePolicy: (id) => deletePolicy(context, id),

    getPolicies: (ids) => getPolicies(context, ids),
    getDocumentJson: (ids) => getDocumentJson(context, ids),
    getMeanings: (fingerprints) => getMeanings(context, fingerprints),
    listPolicies: (request) => pageOfPolicies(primary.pool, {}, request, toStoredPolicy),
    resolve: (input) => resolve(context, input),
    resolveStored: (ids) => resolveStored(context, ids),
    normalForm: (input) => normalForm(context, input),

    findEquivalent: (query, request) => findEquivalent(context, query, request),
    findContaining: ({ meaning }, request) => find(context, containing(meaning), request),
    findContained: ({ meaning }, request) =>
      find(context, contained(meaning, request.includeEmpty ?? false), request),
    findOverlapping: ({ meaning }, request) => find(context, overlapping(meaning), request),

    statistics: () => statistics(context),
    duplicateGroups: (request) => duplicateGroups(context, request),
    groupPolicies: (groups, request) => pagesOfGroups(replica.pool, groups, request),
    describeGroups: (groups) => describeGroups(context, groups),

    importCatalogue: (name, input) => importCatalogue(context, name, input),
    deleteCatalogue: (name) => deleteCatalogue(context, name),
    getCatalogue: (name) => getCatalogue(context, name),
    listCatalogues: (request) => listCatalogues(context, request),

    exportRecords: (request) => exportRecords(context, request),
    restoreRecords: (lines) => restoreRecords(context, lines),
    verify: (audit) => verify(context, audit),
    reindex: (audit) => reindex(context, audit),
  };
}
