/** An exact decimal in its one plain spelling: `-12.5`, `0`, never `1e3`, `05` or `5.0`. */
export type Decimal = string;

/** Instants are seconds since 1970 in UTC; durations and offsets are seconds. */
export type OrderedKind = 'number' | 'instant' | 'duration' | 'offset';
export type Kind = OrderedKind | 'name';

export type Value =
  | { readonly kind: OrderedKind; readonly at: Decimal }
  /** A date: the 86,400 seconds of instants that start at `at`. */
  | { readonly kind: 'day'; readonly at: Decimal }
  /** `text` is trimmed and in NFC. */
  | { readonly kind: 'name'; readonly text: string };

export interface Bound {
  readonly at: Decimal;
  readonly inclusive: boolean;
}

/** Never empty. A missing bound is infinite. */
export interface Interval {
  readonly low?: Bound;
  readonly high?: Bound;
}

/**
 * The sorted `names`, or with `except` all names but those. One that lies in a listed subtree (see
 * subtrees.ts) is an exception to that subtree: a name is listed if an odd number of entries hold it.
 */
export interface NameSet {
  readonly type: 'names';
  readonly except: boolean;
  readonly names: readonly string[];
}

export type ValueSet =
  | NameSet
  /** Ascending intervals that do not touch. */
  | { readonly type: 'ranges'; readonly intervals: readonly Interval[] };
