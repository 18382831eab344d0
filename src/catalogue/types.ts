import type { NormalPolicy } from '../engine/index.js';
import type { Failure, Format, Policy, Reading } from '../model/index.js';
import type { Written } from '../odrl/index.js';

// Plain data, which survives `structuredClone` with its sharing.

/** What an offer says. Offers that are spelt alike share one such object. */
export interface OfferContent {
  /** Hex SHA-256 of the stand-alone document without the id of the offer. */
  readonly hash: string;
  /** Without a uid. */
  readonly policy: Policy;
  /** With its names resolved. */
  readonly reading: Reading;
  readonly spelt: Policy;
  readonly written: Written;
  readonly catenaXNames: readonly string[];
  /** The parents that came from outside the catalogue, by uid. */
  readonly parents: Readonly<Record<string, Policy>>;
  /** The paths of its warnings lead into the stand-alone document. */
  readonly normal: NormalPolicy;
  /** Whom a connector made the offer to. */
  readonly consumer?: string;
}

export interface Dataset {
  /** Its id. */
  readonly dataset?: string;
  readonly title?: string;
}

export interface CatalogueOffer extends Dataset {
  /** Its position among all offers of the document, readable or not, from 0. */
  readonly index: number;
  readonly uid?: string;
  /** Of its dataset in `datasets`. */
  readonly place: number;
  readonly provider?: string;
  /** Equal for offers of one dataset, or one distribution, of one provider; also where ids are missing. */
  readonly holder: number;
  /** Those that it names, or else the provider. Sorted. */
  readonly assigners: readonly string[];
  /** JSON-LD that reads to the same fingerprints. It is text where only text keeps its digits. */
  readonly document: string | object;
  readonly content: OfferContent;
}

export interface Catalogue {
  readonly format: Format;
  readonly datasets: readonly Dataset[];
  /** The offers that could be read, in document order. */
  readonly offers: readonly CatalogueOffer[];
  readonly failed: readonly Failure[];
  /** For each of `failed`: the place of its dataset, a hash of its text less its id, and why. */
  readonly unreadable: readonly { place: number; hash: string; reason: string }[];
}
