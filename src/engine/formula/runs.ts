/**
 * A set of cells, as the ascending bounds of its runs: `[2, 5, 7, 8]` is 2, 3, 4 and 7. The search
 * numbers the values of each dimension, so that it compares only small whole numbers.
 */
export type Runs = readonly number[];

/** Beyond every cell. The last cell stands for all unlisted names, or for the greatest values. */
export const END = 2 ** 30 - 1;
export const EVERY: Runs = [0, END];
export const NO_CELLS: Runs = [];

export function intersect(a: Runs, b: Runs): Runs {
  if (a === EVERY) return b;
  // Most sets are one run, and an array that has grown takes ten times the room of one written out.
  if (a.length === 2 && b.length === 2) {
    const from = Math.max(a[0]!, b[0]!);
    const to = Math.min(a[1]!, b[1]!);
    return from < to ? [from, to] : NO_CELLS;
  }
  const both: number[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const from = Math.max(a[i]!, b[j]!);
    const to = Math.min(a[i + 1]!, b[j + 1]!);
    if (from < to) both.push(from, to);
    if (a[i + 1] === to) i += 2;
    else j += 2;
  }
  return both;
}

export function complement(runs: Runs): Runs {
  if (runs.length === 2) {
    const from = runs[0]!;
    const to = runs[1]!;
    if (from === 0) return to === END ? NO_CELLS : [to, END];
    return to === END ? [0, from] : [0, from, to, END];
  }
  const rest = runs[0] === 0 ? runs.slice(1) : [0].concat(runs);
  if (rest[rest.length - 1] === END) rest.pop();
  else rest.push(END);
  return rest;
}

export const unite = (a: Runs, b: Runs): Runs =>
  complement(intersect(complement(a), complement(b)));

export const isEvery = (runs: Runs): boolean => runs[0] === 0 && runs[1] === END;

/** True if all of `cells` lie in `runs`, false if none does, and otherwise undefined. */
export function liesIn(cells: Runs, runs: Runs): boolean | undefined {
  let inside = false;
  let outside = false;
  for (let i = 0, j = 0; i < cells.length; i += 2) {
    const from = cells[i]!;
    const to = cells[i + 1]!;
    while (j < runs.length && runs[j + 1]! <= from) j += 2;
    if (j === runs.length || to <= runs[j]!) outside = true;
    else if (runs[j]! <= from && to <= runs[j + 1]!) inside = true;
    else return undefined;
  }
  return inside && outside ? undefined : inside;
}

/** `cells` must be distinct, and are sorted in place. */
export function runsOf(cells: number[]): Runs {
  const runs: number[] = [];
  for (const cell of cells.sort((a, b) => a - b)) {
    if (runs[runs.length - 1] === cell) runs[runs.length - 1] = cell + 1;
    else runs.push(cell, cell + 1);
  }
  return runs;
}
