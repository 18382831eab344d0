export type DifferenceKind =
  | 'ACTION'
  | 'CONDITION'
  | 'RULE'
  | 'PROHIBITION'
  | 'DUTY'
  | 'OBLIGATION'
  | 'CLAUSE'
  | 'SUBJECT'
  | 'ASSIGNER';

/** One thing that a reader must know on going from the left policy to the right. */
export interface Difference {
  readonly kind: DifferenceKind;
  /** What each side says. Null where it says nothing. */
  readonly left: string | null;
  readonly right: string | null;
  /** One short line: `payAmount: 10 EUR → 12 EUR`. */
  readonly text: string;
}

export const changed = (
  kind: DifferenceKind,
  topic: string,
  left: string | null,
  right: string | null,
  absent = 'none',
): Difference => ({ kind, left, right, text: `${topic}: ${left ?? absent} → ${right ?? absent}` });

export const added = (kind: DifferenceKind, noun: string, right: string): Difference => ({
  kind,
  left: null,
  right,
  text: `added ${noun}: ${right}`,
});

export const removed = (kind: DifferenceKind, noun: string, left: string): Difference => ({
  kind,
  left,
  right: null,
  text: `removed ${noun}: ${left}`,
});

export const distinct = (all: readonly Difference[]): Difference[] => [
  ...new Map(all.map((one) => [one.text, one])).values(),
];
