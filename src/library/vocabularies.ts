import { allowanceOf, QUESTIONS } from '../core/index.js';
import { OdrlError, type Vocabulary, type VocabularyInput } from '../model/index.js';
import {
  checkChoice,
  checkList,
  checkSource,
  completeOptions,
  type CompleteOptions,
  type DocumentOptions,
} from './options.js';

/** Most callers pass the same vocabularies with each document, and a large one takes seconds to load. */
let last: { parts: unknown[]; loaded: Promise<Vocabulary | undefined> } | undefined;

/** Loads `options.vocabularies` ahead of their first use, and so refuses a bad one early. */
export async function loadVocabularies(options: DocumentOptions): Promise<void> {
  await vocabularyOf(completeOptions(options));
}

export async function vocabularyOf(options: CompleteOptions): Promise<Vocabulary | undefined> {
  const { vocabularies: inputs = [], contexts, limits } = options;
  checkList(
    'vocabularies',
    'objects',
    inputs,
    (input) => typeof input === 'object' && input !== null,
  );
  if (inputs.length === 0) return undefined;
  inputs.forEach(checkInput);
  const parts = [
    JSON.stringify([contexts, limits]),
    ...inputs.flatMap(({ document, ...rest }) => [snapshot(document), JSON.stringify(rest)]),
  ];
  if (last?.parts.length !== parts.length || last.parts.some((part, at) => part !== parts[at])) {
    last = { parts, loaded: QUESTIONS.loadVocabularies({ inputs }, allowanceOf(options)) };
  }
  return last.loaded;
}

/** Bytes and JSON values may have changed since the last call, which their text would show. */
function snapshot(document: VocabularyInput['document']): unknown {
  if (document instanceof Uint8Array) return `bytes ${new TextDecoder('latin1').decode(document)}`;
  try {
    return typeof document === 'object' ? `json ${JSON.stringify(document)}` : document;
  } catch {
    return Symbol('The reader says what is wrong with it.');
  }
}

function checkInput(input: VocabularyInput): void {
  for (const key of Object.keys(input)) {
    checkChoice('A key of a vocabulary', key, ['document', 'builtIn', 'operands', 'inclusive']);
  }
  const { document, builtIn, operands, inclusive = false } = input;
  if (document !== undefined) checkSource(document);
  checkChoice('builtIn', builtIn, ['PLACES']);
  checkList('operands', 'names', operands, (operand) => typeof operand === 'string');
  if (typeof inclusive !== 'boolean') {
    throw new OdrlError('BAD_USER_INPUT', 'inclusive must be true or false.');
  }
}

/** Meanings under two vocabularies cannot be compared. */
export function checkSameVocabulary(
  ...sides: readonly { reading: { vocabulary?: Vocabulary } }[]
): void {
  if (new Set(sides.map(({ reading }) => reading.vocabulary?.key)).size <= 1) return;
  const message = 'These policies were read with different vocabularies. Pass the same to each.';
  throw new OdrlError('BAD_USER_INPUT', message, 'vocabularies');
}
