/** A vocabulary as users give it: exactly one of `document` and `builtIn`. */
export interface VocabularyInput {
  /** RDF in any format that is read, or a CSV table. */
  readonly document?: string | Uint8Array | object;
  readonly builtIn?: 'PLACES';
  /** The left operands and roles that it is about. When absent: all, or for a built-in its own. */
  readonly operands?: readonly string[];
  /** `eq`, `neq`, `isAnyOf` and `isNoneOf` cover narrower names too. */
  readonly inclusive?: boolean;
}

/** What one vocabulary says, with its names resolved. Pairs of positions in `names` lie end to end. */
export interface VocabularyStatements {
  /** Sorted. */
  readonly names: readonly string[];
  /** The narrower name, then the broader. */
  readonly broader: readonly number[];
  readonly same: readonly number[];
  /** Sorted. Absent for all. */
  readonly operands?: readonly string[];
  readonly inclusive: boolean;
}

/** Lists of numbers, end to end. List `i` is from `starts[i]` to `starts[i + 1]`. */
export interface Lists<Items = Int32Array> {
  readonly starts: Int32Array;
  readonly items: Items;
}

/**
 * All that is known about the names of some operands. A name goes by its place in sorted order.
 * Large arrays are in shared memory, so that passing a hierarchy to a worker copies nothing.
 */
export interface Hierarchy {
  readonly spellings: Lists<Uint16Array>;
  /** For each name, the synonym that stands for it. Only those have parents and children. */
  readonly preferred: Int32Array;
  /** The first is the parent in the spanning tree. */
  readonly parents: Lists;
  readonly children: Lists;
  readonly marks: Uint8Array;
}

/** The vocabularies in force, merged. */
export interface Vocabulary {
  /** Equal exactly when the vocabularies say the same. */
  readonly key: string;
  /** For the operands that some vocabulary names, and for actions. */
  readonly byOperand: ReadonlyMap<string, Hierarchy>;
  /** For all other operands. */
  readonly general?: Hierarchy;
}
