import type {
  Format,
  Limits,
  OdrlError,
  Policy,
  Problem,
  Reading,
  Vocabulary,
} from '../../model/index.js';
import type { Written } from '../dialect/index.js';

export interface ReadOptions {
  readonly format?: Format | undefined;
  readonly reading: Reading;
  readonly vocabulary?: Vocabulary | undefined;
  /** Picks from a document that holds several policies. */
  readonly uid?: string | undefined;
  /** JSON-LD context documents by URL, in addition to the built-in ones. */
  readonly contexts?: Readonly<Record<string, object>> | undefined;
  readonly limits?: Partial<Limits> | undefined;
  /** Asked for a parent that the document does not hold. */
  readonly findParent?: ((uid: string) => Promise<Policy | undefined>) | undefined;
}

export interface ReadPolicy {
  /** In its dialect, and with one synonym for each known name. */
  readonly policy: Policy;
  /** The reading that was asked for, with the vocabulary, and `multiValued` resolved. */
  readonly reading: Reading;
  /** In its dialect, with the names as they are written. */
  readonly spelt: Policy;
  readonly written: Written;
  /** The names of Catena-X in it, whatever the aliases. */
  readonly catenaXNames: readonly string[];
  readonly warnings: readonly Problem[];
  /** The parents that `findParent` supplied, by uid. */
  readonly parents: Readonly<Record<string, Policy>>;
}

/** One policy of a document, or why it was refused. `position` counts from 0. */
export type ReadOutcome = { readonly uid?: string; readonly position: number } & (
  { readonly read: ReadPolicy } | { readonly error: OdrlError }
);
