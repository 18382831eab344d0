import type { Format } from './formats.js';
import type { Reading } from './reading.js';

/** Text in any supported format, or a JSON value. */
export type Document = string | object;

/** All that a policy is read from. Everything else that is stored can be rebuilt from it. */
export interface Submission {
  readonly document: Document;
  readonly format?: Format;
  readonly reading: Reading;
  /** Picks a policy of the document by its uid. */
  readonly uid?: string;
  /** Picks a policy of the document by its place among them, from 0. */
  readonly position?: number;
  /** The document is an offer from a catalogue, and so a policy whatever it looks like. */
  readonly isOffer?: boolean;
  /** The policies that it inherits from, as the registry held them at registration. */
  readonly parents?: readonly Parent[];
}

export interface Parent {
  readonly uid: string;
  readonly submission: Submission;
  /** The id of its record, where several registered policies had the uid. */
  readonly chosenId?: string;
}
