import type { Problem } from '../model/problem.js';
import type { DocumentSource } from '../odrl/graph/graph.js';
import * as registry from '../catalogue/deduplicate.js';
import { checkSource, completeOptions, type DocumentOptions } from './options.js';
import type { Failure } from './read.js';

export interface DeduplicateOptions extends DocumentOptions {
  /** Called now and then with a count of offers. */
  readonly onProgress?: (done: number, total: number) => void;
}

export interface Offer {
  readonly uid?: string;
  readonly dataset?: string;
  readonly provider?: string;
  readonly fingerprint: string;
  readonly termsFingerprint: string;
  readonly warnings: readonly Problem[];
}

export interface Deduplication {
  readonly datasetCount: number;
  readonly offerCount: number;
  /** Every readable offer is in exactly one group; largest first. */
  readonly groups: readonly {
    readonly termsFingerprint: string;
    readonly text: string;
    readonly offers: readonly Offer[];
  }[];
  /** Offers that repeat an earlier offer of their dataset. These are what `cleaned` leaves out. */
  readonly duplicates: readonly { readonly offer: Offer; readonly by: Offer }[];
  /** Offers strictly contained in another offer of their dataset. Reported, never removed. */
  readonly subsumed: readonly { readonly offer: Offer; readonly by: Offer }[];
  /** Offers that could not be read. They stay in `cleaned`. */
  readonly failed: readonly Failure[];
  /** The catalogue less the duplicates: text for text or bytes, and a JSON value for one. */
  readonly cleaned: string | object;
}

/** Groups the offers of a catalogue by their terms, and finds those that are redundant. */
export async function deduplicate(
  catalogue: DocumentSource,
  options: DeduplicateOptions = {},
): Promise<Deduplication> {
  checkSource(catalogue);
  const { onProgress } = options;
  return registry.deduplicate(catalogue, { ...completeOptions(options), onProgress });
}
