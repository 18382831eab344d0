import {
  allowanceOf,
  QUESTIONS,
  readWants,
  secondsOf,
  writeRequest as write,
  type CatalogueCheck,
  type Check,
  type Choice,
  type Wants,
} from '../core/index.js';
import { OdrlError, type DocumentSource } from '../model/index.js';
import type { DeduplicateOptions } from './deduplicate.js';
import { checkLevel } from './option-levels.js';
import { checkChoice, checkSource, completeOptions } from './options.js';
import { contentOf, isPolicy, type Policy } from './read.js';
import { checkSameVocabulary, vocabularyOf } from './vocabularies.js';

export interface CheckOptions {
  /** When the data would be used, or its use begin. Now unless given. */
  readonly at?: Date;
}

/** How much of a request a policy permits, and what stands in the way of the rest. */
export async function checkPolicy(
  policy: Policy,
  request: Policy | Wants,
  options: CheckOptions = {},
): Promise<Check> {
  checkLevel(options, []);
  const content = contentOf(policy);
  if (isPolicy(request)) checkSameVocabulary(content, contentOf(request));
  const offer = { ...content, normal: content.normal() };
  const allowance = allowanceOf(content);
  const { written, warnings } = isPolicy(request)
    ? { written: contentOf(request).written, warnings: [] }
    : await readWants(
        checked(request),
        [offer],
        { ...content.written.reading, vocabulary: content.reading.vocabulary },
        allowance,
      );
  const check = QUESTIONS.checkPolicy({ offer, request: written, at: atOf(options) }, allowance);
  return { ...check, notes: [...check.notes, ...warnings] };
}

/** For each dataset of a catalogue, its best offer for a request. */
export async function checkCatalogue(
  catalogue: DocumentSource,
  request: Policy | Wants,
  options: DeduplicateOptions & CheckOptions = {},
): Promise<CatalogueCheck> {
  checkSource(catalogue);
  const complete = completeOptions(options);
  const vocabulary = await vocabularyOf(complete);
  if (isPolicy(request)) checkSameVocabulary({ reading: { vocabulary } }, contentOf(request));
  const input = {
    catalogue: { ...complete, vocabulary, document: catalogue, onProgress: options.onProgress },
    request: isPolicy(request)
      ? { written: contentOf(request).written, warnings: request.warnings }
      : { wants: checked(request) },
    at: atOf(options),
  };
  return QUESTIONS.checkCatalogue(input, allowanceOf(complete));
}

/** What the offers of a catalogue ask, as entries for a simple request. */
export async function catalogueChoices(
  catalogue: DocumentSource,
  options: DeduplicateOptions = {},
): Promise<Choice[]> {
  checkSource(catalogue);
  const complete = completeOptions(options);
  const vocabulary = await vocabularyOf(complete);
  const input = { ...complete, vocabulary, document: catalogue, onProgress: options.onProgress };
  return QUESTIONS.listChoices(input, allowanceOf(complete));
}

/** A simple request as ODRL, in JSON-LD. */
export function writeRequest(wants: Wants): object {
  return write(checked(wants)).document;
}

function atOf({ at = new Date() }: CheckOptions): string {
  if (at instanceof Date && !Number.isNaN(at.getTime())) return secondsOf(at);
  throw new OdrlError('BAD_USER_INPUT', 'at must be a valid Date.', 'at');
}

/** A document passed by mistake must not count as a request that wants nothing in particular. */
function checked(wants: Wants): Wants {
  const message = 'Expected a request: the result of `await readPolicy(…)`, or { want: [ … ] }.';
  const isPlain = typeof wants === 'object' && wants?.constructor === Object;
  if (!isPlain) throw new OdrlError('BAD_USER_INPUT', message, 'request');
  for (const [key, list] of Object.entries(wants)) {
    checkChoice('A key of a simple request', key, ['want', 'accept', 'never']);
    if (list === undefined) continue;
    if (!Array.isArray(list) || !list.every((text) => typeof text === 'string')) {
      throw new OdrlError('BAD_USER_INPUT', `${key} must be a list of texts.`, key);
    }
  }
  return wants;
}
