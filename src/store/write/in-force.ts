import { OdrlError } from '../../model/index.js';
import { isChanging } from '../tables/registry-state.js';
import { markTouched } from '../tables/touched-policy.js';
import type { Write } from './writer.js';

/** The work was done under vocabularies that are no longer in force. Doing it again will succeed. */
export class VocabularySwitched extends OdrlError {
  constructor() {
    super('UNAVAILABLE', 'The vocabularies of the registry have just changed. Try again.');
  }
}

export function checkInForce(
  { state }: Write,
  policies: readonly { vocabularyKey: string }[],
): void {
  if (policies.some(({ vocabularyKey }) => vocabularyKey !== state.vocabularyKey)) {
    throw new VocabularySwitched();
  }
}

/** What is written while a change of vocabulary waits has to be read under the new one too. */
export async function markIfChanging(write: Write, policyIds: readonly string[]): Promise<void> {
  if (isChanging(write.state)) await markTouched(write, policyIds);
}
