import { request } from './client.js';
import * as Api from './generated/operations.js';

export type Vocabulary = Api.VocabulariesQuery['vocabularies'][number];

export const listVocabularies = (signal?: AbortSignal) =>
  request(Api.VocabulariesDocument, {}, signal);

export async function putVocabulary(name: string, input: Api.VocabularyInput): Promise<void> {
  await request(Api.PutVocabularyDocument, { name, input });
}

export async function deleteVocabulary(name: string): Promise<void> {
  await request(Api.DeleteVocabularyDocument, { name });
}
