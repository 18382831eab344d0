import type { DatasetChange } from '../catalogue/index.js';
import { allowanceOf, QUESTIONS, type VersionWarning } from '../core/index.js';
import { OdrlError, type DocumentSource } from '../model/index.js';
import type { DeduplicateOptions } from './deduplicate.js';
import { checkSource, completeOptions } from './options.js';
import { vocabularyOf } from './vocabularies.js';

/** A refusal of one of the two catalogues. */
export class VersionError extends OdrlError {
  constructor(
    { code, message, path }: ReturnType<OdrlError['toProblem']>,
    readonly version: 'before' | 'after',
  ) {
    super(code, message, path);
  }
}

export interface DiffOptions extends DeduplicateOptions {
  /** Called once for each different `DIALECT_MATTERS` of each catalogue. */
  readonly onWarning?: (warning: VersionWarning) => void;
}

/** The datasets whose offers differ: those of `after` in its order, and then those removed. */
export async function diffCatalogues(
  before: DocumentSource,
  after: DocumentSource,
  options: DiffOptions = {},
): Promise<DatasetChange[]> {
  checkSource(before);
  checkSource(after);
  const complete = completeOptions(options);
  const vocabulary = await vocabularyOf(complete);
  const inputOf = (document: DocumentSource) => ({
    ...complete,
    vocabulary,
    document,
    onProgress: options.onProgress,
  });
  const versions = { before: inputOf(before), after: inputOf(after) };
  const outcome = await QUESTIONS.diffCatalogues(versions, allowanceOf(complete));
  for (const warning of outcome.warnings ?? []) options.onWarning?.(warning);
  if ('value' in outcome) return outcome.value;
  throw new VersionError(outcome.problem, outcome.side!);
}
