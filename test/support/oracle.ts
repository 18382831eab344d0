import type { AtomicConstraint, Constraint, Named, Policy, Rule } from '../../src/model/policy.js';
import type { Reading } from '../../src/model/reading.js';
import type { Value } from '../../src/values/value.js';

// The semantics by brute force, for the policies of `arbitraries.ts`: list one event from each
// region that the policies can tell apart, and try every rule on it. It imports only types.

type World = Record<string, string | number | boolean>;
type Domains = Map<string, Set<string | number | boolean>>;

const ODRL = 'http://www.w3.org/ns/odrl/2/';
const [ACTION, TARGET, ASSIGNEE] = ['action', 'target', 'assignee'].map((term) => ODRL + term);
const PARENTS = { display: 'play', sell: 'transfer' };
for (const term of 'read play modify print attribute compensate delete'.split(' '))
  PARENTS[term] = 'use';

const COMMERCIAL = 'http://creativecommons.org/ns#CommercialUse';
const SYNONYMS = {
  [`${ODRL}write`]: `${ODRL}modify`,
  [`${ODRL}commercialize`]: COMMERCIAL,
  'http://creativecommons.org/ns#CommericalUse': COMMERCIAL,
};
const meant = (action: string): string => SYNONYMS[action] ?? action;

const PARENT_OF = new Map([
  [COMMERCIAL, `${ODRL}use`],
  ...Object.entries(PARENTS).map(([term, parent]) => [ODRL + term, ODRL + parent] as const),
]);

function covers(general: string, action: string, reading: Reading): boolean {
  if (reading.actions === 'LITERAL') return general === action;
  if (meant(general) === action) return true;
  return PARENT_OF.has(action) && covers(general, PARENT_OF.get(action), reading);
}

const isGroup = ({ operand }: AtomicConstraint) => operand.endsWith('BusinessPartnerGroup');
const isOpaque = ({ operator }: AtomicConstraint) => operator === `${ODRL}isPartOf`;
const flagFor = ({ operand }: AtomicConstraint, value: Value) =>
  `${operand} ${JSON.stringify(value)}`;

/** Negative, zero or positive as the event's value is before, at or after the constant. */
function order(actual: World[string], value: Value): number {
  if (value.kind === 'name') return actual === value.text ? 0 : NaN;
  const gap = Number(actual) - Number(value.at);
  return value.kind === 'day' ? Math.floor(gap / 86_400) : gap;
}

function holds(constraint: Constraint, world: World): boolean {
  if (constraint.type !== 'atomic') {
    const count = constraint.operands.filter((operand) => holds(operand, world)).length;
    if (constraint.type === 'or') return count > 0;
    return count === (constraint.type === 'xone' ? 1 : constraint.operands.length);
  }
  const { operand, operator, values } = constraint;
  if (isOpaque(constraint)) return world[flagFor(constraint, values[0])] === true;
  const among = values.some((value) =>
    isGroup(constraint) ? world[flagFor(constraint, value)] : order(world[operand], value) === 0,
  );
  const gap = order(world[operand], values[0]);
  return {
    eq: among,
    isAnyOf: among,
    neq: !among,
    isNoneOf: !among,
    lt: gap < 0,
    lteq: gap <= 0,
    gt: gap > 0,
    gteq: gap >= 0,
  }[operator.slice(ODRL.length)];
}

const TOPS = [`${ODRL}use`, `${ODRL}transfer`];
const ROLES = { actions: ACTION, targets: TARGET, assignees: ASSIGNEE };

/** For each name in a prohibition that has a flag, which values of its role may also be it. */
type Flags = Map<Named, (actual: string) => boolean>;

function flagsOf(policy: Policy, reading: Reading): Flags {
  const flags: Flags = new Map();
  if (policy.conflict === 'perm') return flags;
  for (const rule of policy.prohibitions) {
    for (const action of reading.actions === 'LITERAL' ? [] : rule.actions) {
      if (meant(action.name) === COMMERCIAL) flags.set(action, () => true);
      else if (!action.name.startsWith(ODRL)) {
        flags.set(action, (actual) => TOPS.some((top) => covers(top, actual, reading)));
      }
    }
    for (const part of ['targets', 'assignees'] as const) {
      const groups = policy.permissions.flatMap((each) => each[part]).filter((n) => n.isCollection);
      for (const one of rule[part]) {
        if (one.isCollection) flags.set(one, () => true);
        else if (groups.length > 0)
          flags.set(one, (actual) => groups.some((n) => n.name === actual));
      }
    }
  }
  return flags;
}

function matches(rule: Rule, world: World, reading: Reading, isAlso = NO_FLAGS): boolean {
  const anyOf = (part: keyof typeof ROLES, is: (name: string, actual: string) => boolean) => {
    const actual = world[ROLES[part]] as string;
    return (
      rule[part].length === 0 ||
      rule[part].some((one) => is(one.name, actual) || isAlso(one, actual))
    );
  };
  return (
    anyOf('targets', (name, actual) => name === actual) &&
    anyOf('assignees', (name, actual) => name === actual) &&
    anyOf('actions', (name, actual) => covers(name, actual, reading)) &&
    rule.constraints.every((constraint) => holds(constraint, world))
  );
}

const NO_FLAGS: (one: Named, actual: string) => boolean = () => false;

const subsetsOf = (names: string[]): string[][] =>
  names.reduce<string[][]>(
    (subsets, name) => subsets.flatMap((some) => [some, [...some, name]]),
    [[]],
  );

function domainsOf(rules: Rule[]): Domains {
  const domains: Domains = new Map();
  const add = (variable: string, ...values: World[string][]) =>
    domains.set(variable, new Set([...(domains.get(variable) ?? []), ...values]));
  const visit = (constraint: Constraint) => {
    if (constraint.type !== 'atomic') return constraint.operands.forEach(visit);
    for (const value of constraint.values) {
      if (isGroup(constraint) || isOpaque(constraint)) add(flagFor(constraint, value), true, false);
      else if (value.kind === 'name') add(constraint.operand, value.text, 'another');
      else if (constraint.operand === `${ODRL}count`) add(constraint.operand, 0, 1, 2, 3);
      else {
        const ends = [
          Number(value.at),
          ...(value.kind === 'day' ? [Number(value.at) + 86_400] : []),
        ];
        add(constraint.operand, ...ends.flatMap((at) => [at - 0.25, at, at + 0.25]));
      }
    }
  };
  add(ACTION, 'another', `${ODRL}use`, `${ODRL}print`, `${ODRL}transfer`);
  for (const rule of rules) {
    for (const { name } of rule.actions) add(ACTION, name, meant(name));
    for (const { name } of rule.targets) add(TARGET, name, 'another');
    for (const { name } of rule.assignees) add(ASSIGNEE, name, 'another');
    rule.constraints.forEach(visit);
  }
  return domains;
}

function worldsOf(domains: Domains): World[] {
  return [...domains].reduce<World[]>(
    (worlds, [variable, values]) =>
      worlds.flatMap((world) => [...values].map((value) => ({ ...world, [variable]: value }))),
    [{}],
  );
}

const withConsequences = (duty: Rule): Rule[] => [duty, ...duty.duties.flatMap(withConsequences)];

/** The relation of `left` to `right`, and which kinds of event exist. */
export function judge(left: Policy, right: Policy, reading: Reading) {
  const rules = [left, right].flatMap((policy) => [...policy.permissions, ...policy.prohibitions]);
  const attached = rules.flatMap((rule) => rule.duties);
  const duties = [...attached, ...left.obligations, ...right.obligations].flatMap(withConsequences);

  const dutyWorlds = worldsOf(domainsOf(duties));
  const fulfilling = (duty: Rule) =>
    dutyWorlds.map((world) => Number(matches(duty, world, reading)));
  const consequences = (duty: Rule) => [...new Set(duty.duties.map(dutyName))].sort().join();
  const dutyName = (duty: Rule): string => `${fulfilling(duty).join('')}(${consequences(duty)})`;
  const dutyNames = new Map(attached.map((duty) => [duty, dutyName(duty)]));

  const domains = domainsOf(rules);
  for (const name of dutyNames.values()) domains.set(name, new Set([true, false]));
  const worlds = worldsOf(domains);

  /** For each world: the flags that might matter there, and whether it is permitted with some. */
  const verdicts = (policy: Policy) => {
    const done = (rule: Rule, world: World) =>
      rule.duties.every((duty) => world[dutyNames.get(duty)]);
    const isEmpty =
      policy.permissions.length + policy.prohibitions.length + policy.obligations.length === 0;
    const granted = worlds.map((world) =>
      isEmpty && reading.emptyPolicy === 'PERMITS_USE'
        ? covers(`${ODRL}use`, world[ACTION] as string, reading)
        : policy.permissions.some((rule) => matches(rule, world, reading) && done(rule, world)),
    );
    const flags = flagsOf(policy, reading);
    const everyFlag = [...new Set([...flags.keys()].map(({ name }) => meant(name)))];
    const forbids = (world: World, held: string[]) => {
      const isAlso = (one: Named, actual: string) =>
        held.length > 0 &&
        flags.has(one) &&
        held.includes(meant(one.name)) &&
        flags.get(one)(actual);
      return policy.prohibitions.some(
        (rule) =>
          matches(rule, world, reading, isAlso) && !(rule.duties.length > 0 && done(rule, world)),
      );
    };
    const isVoid =
      policy.conflict === 'invalid' && worlds.some((world, i) => granted[i] && forbids(world, []));
    const permits = (isGranted: boolean, isForbidden: boolean) => {
      if (isVoid) return false;
      if (isGranted !== isForbidden) return isGranted;
      if (!isGranted) return reading.defaultEffect === 'PERMIT';
      return (
        policy.conflict === 'perm' ||
        (policy.conflict !== 'prohibit' && reading.defaultEffect === 'PERMIT')
      );
    };
    return worlds.map((world, i) => {
      const given = (held: string[]) => permits(granted[i], forbids(world, held));
      const plain = given([]);
      // A flag only ever takes away, so none matters where all together change nothing.
      return everyFlag.length === 0 || plain === given(everyFlag)
        ? { flags: [], given: () => plain }
        : { flags: everyFlag, given };
    });
  };

  const implies = (a: Rule, b: Rule) => {
    const inB = fulfilling(b);
    return consequences(a) === consequences(b) && fulfilling(a).every((inA, i) => inA <= inB[i]);
  };
  const obligesAllOf = (strict: Policy, lax: Policy) =>
    lax.obligations.every((b) => strict.obligations.some((a) => implies(a, b)));

  const [inLeft, inRight] = [verdicts(left), verdicts(right)];
  let [overlaps, onlyLeft, onlyRight] = [false, false, false];
  inLeft.forEach((a, i) => {
    const b = inRight[i];
    for (const held of subsetsOf([...new Set([...a.flags, ...b.flags])])) {
      const [byLeft, byRight] = [a.given(held), b.given(held)];
      overlaps ||= byLeft && byRight;
      onlyLeft ||= byLeft && !byRight;
      onlyRight ||= byRight && !byLeft;
    }
  });
  const within = !onlyLeft && obligesAllOf(left, right);
  const around = !onlyRight && obligesAllOf(right, left);

  let relation = overlaps ? 'OVERLAPS' : 'DISJOINT';
  if (within || around)
    relation = within && around ? 'EQUIVALENT' : within ? 'CONTAINED_IN' : 'CONTAINS';
  return { relation, overlaps, onlyLeft, onlyRight };
}
