import { isPath, isSubtree, namesOf, STEP, type NameSet } from '../../values/index.js';

// A name of a hierarchy is indexed by the starts of its path, each as a dimension of its own. A set
// constrains the levels that all its names reach, so a smaller set constrains no fewer.

/** Each level multiplies shapes, so the deeper ones are thinned out. Part of the storage format. */
const LEVELS = [1, 2, 3, 4, 5, 6, 8, 12, 16, 24, 32];

export const hasPath = ({ names }: NameSet): boolean => names.some(isPath);

export const isLevelOf = (key: string, dimension: string): boolean =>
  key === dimension || key.startsWith(`${dimension}/`);

/** The dimension that a key is a level of. */
export const withoutLevel = (key: string): string => key.replace(/\/\d+$/, '');

/** The keys under which a dimension can be indexed. */
export const levelKeys = (dimension: string): string[] => [
  dimension,
  ...LEVELS.map((level) => `${dimension}/${level}`),
];

/** The names that a set has at each level, deepest first. The roots keep the dimension's own key. */
export function levelsOf(key: string, { names }: NameSet): [key: string, names: NameSet][] {
  // Exceptions are dropped, which rounds the set outwards.
  const paths = namesOf(names).names.map((entry) =>
    isPath(entry) ? entry.slice(1, isSubtree(entry) ? -1 : undefined).split(STEP) : [entry],
  );
  const depth = paths.reduce((least, { length }) => Math.min(least, length), Infinity);
  const at = (level: number) => namesOf(paths.map((steps) => steps[level]!));
  const deeper = LEVELS.filter((level) => level < depth).reverse();
  return [
    ...deeper.map((level): [string, NameSet] => [`${key}/${level}`, at(level)]),
    [key, at(0)],
  ];
}
