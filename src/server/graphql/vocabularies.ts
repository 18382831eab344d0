import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import {
  OdrlError,
  type Document,
  type Vocabulary,
  type VocabularyInput,
} from '../../model/index.js';
import { createContext, type Context } from './context.js';
import { ArgumentError } from './errors.js';
import type { VocabularyInput as Given } from './generated/types.js';
import { openDocument } from './inputs.js';
import { checkBatch } from './limits.js';

/** Clients send the same vocabularies with each question, and a large one takes seconds to load. */
const recent = new LRUCache<string, Vocabulary>({ max: 8, ttl: 600_000, ttlAutopurge: true });

export async function openVocabulary(
  given: Given,
  { work }: Context,
): Promise<VocabularyInput & { document?: Document }> {
  return {
    document: given.document ? await openDocument(given.document, work) : undefined,
    builtIn: given.builtIn ?? undefined,
    operands: given.operands ?? undefined,
    inclusive: given.inclusive ?? false,
  };
}

/** The context for a question that may bring vocabularies of its own. */
export async function withVocabularies(
  given: readonly Given[] | null | undefined,
  context: Context,
): Promise<Context> {
  const { vocabulary: inForce, statements: beside } = await context.registry.inForce.get();
  if (!given?.length) return { ...context, vocabulary: inForce };
  checkBatch(given, 'vocabularies', context.limits);
  const key = createHash('sha256')
    .update(JSON.stringify([inForce?.key, given]))
    .digest('base64');
  let vocabulary = recent.get(key);
  try {
    if (!vocabulary) {
      const inputs: VocabularyInput[] = [];
      for (const each of given) inputs.push(await openVocabulary(each, context));
      recent.set(
        key,
        (vocabulary = await context.work.run('loadVocabularies', { inputs, beside })),
      );
    }
  } catch (error) {
    throw error instanceof OdrlError ? new ArgumentError(error, 'vocabularies') : error;
  }
  return under(vocabulary, context);
}

export function under(vocabulary: Vocabulary | undefined, context: Context): Context {
  if (!vocabulary) return context;
  const registry = { ...context.registry, ...context.registry.under(vocabulary) };
  return { ...createContext({ ...context, registry }), answer: context.answer, vocabulary };
}
