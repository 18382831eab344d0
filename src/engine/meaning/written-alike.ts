import type { Rule } from '../../model/index.js';

/** Equal for rules that are written alike, whoever assigns them. */
export function spell(rule: Rule, idOf: Identifier): string {
  const { actions, targets, assignees, roles, constraints, duties } = rule;
  const assigners = rule.assigners.map(({ refinements }) => refinements);
  const unrefined = assigners.every(({ length }) => length === 0);
  return [actions, targets, assignees, unrefined ? [] : assigners, roles, constraints, duties]
    .map((list) => setOf(list, idOf))
    .join(' ');
}

export function setOf(items: readonly object[], idOf: Identifier): string {
  return [...new Set(items.map(idOf))].sort().join();
}

/** Gives one short name to what is written alike, wherever it stands. */
export type Identifier = (item: object) => string;

export function identifier(shorten: (text: string) => string): Identifier {
  // Rules share much, so each part is spelt out once.
  const known = new Map<object, string>();
  const shortened = (value: unknown) =>
    typeof value === 'object' && value ? [idOf(value)] : value;
  function idOf(item: object): string {
    let id = known.get(item);
    if (id === undefined) {
      const parts = Array.isArray(item)
        ? item.map(shortened)
        : Object.entries(item)
            .filter(([key, value]) => key !== 'path' && key !== 'uid' && value !== undefined)
            .sort(([a], [b]) => (a < b ? -1 : 1))
            .flatMap(([key, value]) => [key, shortened(value)]);
      known.set(item, (id = shorten(JSON.stringify(parts))));
    }
    return id;
  }
  return idOf;
}

export function numbering(): (text: string) => string {
  const numbers = new Map<string, string>();
  return (text) => {
    if (!numbers.has(text)) numbers.set(text, String(numbers.size));
    return numbers.get(text)!;
  };
}
