import fc from 'fast-check';

// Random hierarchies and policies over them, and their meaning by plain enumeration. It shares no
// code with the engine.

export const EX = 'http://example.org/';
const ODRL = 'http://www.w3.org/ns/odrl/2/';
const BELOW = 'urn:odrl-registry:below:';
const OUTSIDE = 'urn:odrl-registry:other';

const NAMES = ['a', 'b', 'c', 'd', 'e', 'f', 'g'].map((name) => EX + name);
const ACTIONS = [`${ODRL}use`, `${ODRL}read`, `${EX}train`, `${EX}tune`];
/** Each action, with those that cover it. */
const COVERING = new Map([
  [ACTIONS[0]!, [0]],
  [ACTIONS[1]!, [0, 1]],
  [ACTIONS[2]!, [0, 2]],
  [ACTIONS[3]!, [0, 1, 2, 3]],
]);
const ACTION_TABLE = `name,broader\n${EX}train,use\n${EX}tune,${EX}train\n${EX}tune,read\n`;

export interface World {
  /** Narrower, then broader. */
  readonly edges: readonly (readonly [string, string])[];
  readonly inclusive: boolean;
}

export const worlds: fc.Arbitrary<World> = fc
  .record({
    order: fc.shuffledSubarray(NAMES, { minLength: NAMES.length }),
    pairs: fc.array(fc.tuple(fc.nat(6), fc.nat(6)), { minLength: 5, maxLength: 12 }),
    inclusive: fc.boolean(),
  })
  .map(({ order, pairs, inclusive }) => ({
    edges: pairs
      .filter(([x, y]) => x !== y)
      .map(([x, y]) => [order[Math.max(x, y)]!, order[Math.min(x, y)]!] as const),
    inclusive,
  }));

/** Each name has a synonym, which is the name and a 2. */
export function vocabulariesOf({ edges, inclusive }: World) {
  const rows = [...edges.map((edge) => edge.join()), ...NAMES.map((name) => `${name},,${name}2`)];
  return [
    { document: ['name,broader,sameAs', ...rows].join('\n'), inclusive },
    { document: ACTION_TABLE, operands: ['action'], inclusive },
  ];
}

interface Atom {
  leftOperand: 'spatial' | 'assignee';
  operator: string;
  rightOperand: string[];
}
type Constraint = Atom | { or: Constraint[] } | { xone: Constraint[] };
interface Rule {
  action: string;
  assignee?: string[];
  constraint: Constraint[];
}
export interface Rules {
  permission: Rule[];
  prohibition: Rule[];
}

const name = fc
  .tuple(fc.constantFrom(...NAMES), fc.constantFrom('', '', '2'))
  .map((parts) => parts.join(''));
const atoms: fc.Arbitrary<Atom> = fc
  .record({
    leftOperand: fc.constantFrom('spatial', 'spatial', 'spatial', 'assignee'),
    operator: fc.constantFrom(
      'isPartOf',
      'isPartOf',
      'isA',
      'hasPart',
      'eq',
      'neq',
      'isAnyOf',
      'isNoneOf',
    ),
    rightOperand: fc.array(name, { minLength: 1, maxLength: 3 }),
  })
  .map((atom) => ({
    ...atom,
    rightOperand: atom.rightOperand.slice(0, atom.operator.startsWith('is') ? 3 : 1),
  }));
const several = fc.array(atoms, { minLength: 2, maxLength: 3 });
const constraints = fc.oneof(
  atoms,
  atoms,
  fc.record({ or: several }),
  fc.record({ xone: several }),
);
const rules: fc.Arbitrary<Rule> = fc.record(
  {
    action: fc.constantFrom(ACTIONS[0]!, ...ACTIONS),
    assignee: fc.array(name, { minLength: 1, maxLength: 2 }),
    constraint: fc.array(constraints, { maxLength: 2 }),
  },
  { requiredKeys: ['action', 'constraint'] },
);
export const policies: fc.Arbitrary<Rules> = fc.record({
  permission: fc.array(rules, { minLength: 1, maxLength: 3 }),
  prohibition: fc.array(rules, { maxLength: 2 }),
});

export const documentOf = (rules: Rules, uid = `${EX}policy`): object =>
  JSON.parse(
    JSON.stringify({
      '@context': 'http://www.w3.org/ns/odrl.jsonld',
      '@type': 'Set',
      uid,
      ...rules,
    }),
  );

export type Happening = Record<'action' | 'spatial' | 'assignee', string>;
const VALUES = [...NAMES, ...NAMES.map((each) => BELOW + each), OUTSIDE];
export const EVENTS: Happening[] = ACTIONS.flatMap((action) =>
  VALUES.flatMap((spatial) => VALUES.map((assignee) => ({ action, spatial, assignee }))),
);

/** For each of `EVENTS`, whether the rules permit it. */
export function enumerate(
  { permission, prohibition }: Rules,
  { edges, inclusive }: World,
): boolean[] {
  const above = new Map<string, Set<string>>();
  for (const value of VALUES) {
    const found = new Set([value, value.replace(BELOW, '')]);
    for (const each of found)
      for (const [narrow, broad] of edges) if (narrow === each) found.add(broad);
    above.set(value, found);
  }
  const plain = (written: string) => written.replace(/2$/, '');
  const within = (value: string, names: string[]) =>
    names.some((each) => above.get(value)!.has(plain(each)));
  const holds = (constraint: Constraint, event: Happening): boolean => {
    if ('or' in constraint) return constraint.or.some((each) => holds(each, event));
    if ('xone' in constraint)
      return constraint.xone.filter((each) => holds(each, event)).length === 1;
    const { leftOperand, operator, rightOperand } = constraint;
    const value = event[leftOperand];
    if (operator === 'isPartOf' || operator === 'isA') return within(value, rightOperand);
    if (operator === 'hasPart') return above.get(plain(rightOperand[0]!))!.has(value);
    const isListed = inclusive
      ? within(value, rightOperand)
      : rightOperand.map(plain).includes(value);
    return isListed === (operator === 'eq' || operator === 'isAnyOf');
  };
  const matches = (event: Happening) => (rule: Rule) =>
    COVERING.get(event.action)!.includes(ACTIONS.indexOf(rule.action)) &&
    (!rule.assignee || within(event.assignee, rule.assignee)) &&
    rule.constraint.every((each) => holds(each, event));
  return EVENTS.map(
    (event) => permission.some(matches(event)) && !prohibition.some(matches(event)),
  );
}

export function relationOf(left: readonly boolean[], right: readonly boolean[]): string {
  const some = (inLeft: boolean, inRight: boolean) =>
    left.some((each, at) => each === inLeft && right[at] === inRight);
  if (!some(true, false)) return some(false, true) ? 'CONTAINED_IN' : 'EQUIVALENT';
  if (!some(false, true)) return 'CONTAINS';
  return some(true, true) ? 'OVERLAPS' : 'DISJOINT';
}
