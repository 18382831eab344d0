import type { AtomicConstraint, Constraint, Policy, Rule } from '../../src/model/policy.js';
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

function covers(general: string, action: string, reading: Reading): boolean {
  if (general === action) return reading.actions === 'LITERAL' || action !== `${ODRL}write`;
  if (reading.actions === 'LITERAL') return false;
  if (general === `${ODRL}write`) return action === `${ODRL}modify`;
  const parent = action.startsWith(ODRL) && PARENTS[action.slice(ODRL.length)];
  return Boolean(parent) && covers(general, ODRL + parent, reading);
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

function matches(rule: Rule, world: World, reading: Reading): boolean {
  const anyOf = (choices: Rule['targets'], test: (name: string) => boolean) =>
    choices.length === 0 || choices.some(({ name }) => test(name));
  return (
    anyOf(rule.actions, (name) => covers(name, world[ACTION] as string, reading)) &&
    anyOf(rule.targets, (name) => name === world[TARGET]) &&
    anyOf(rule.assignees, (name) => name === world[ASSIGNEE]) &&
    rule.constraints.every((constraint) => holds(constraint, world))
  );
}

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
  add(ACTION, 'another', `${ODRL}use`, `${ODRL}print`);
  for (const rule of rules) {
    for (const { name } of rule.actions) add(ACTION, name, name.replace(/write$/, 'modify'));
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

  const permitted = (policy: Policy): boolean[] => {
    const done = (rule: Rule, world: World) =>
      rule.duties.every((duty) => world[dutyNames.get(duty)]);
    const isEmpty =
      policy.permissions.length + policy.prohibitions.length + policy.obligations.length === 0;
    const granted = worlds.map((world) =>
      isEmpty && reading.emptyPolicy === 'PERMITS_USE'
        ? covers(`${ODRL}use`, world[ACTION] as string, reading)
        : policy.permissions.some((rule) => matches(rule, world, reading) && done(rule, world)),
    );
    const forbidden = worlds.map((world) =>
      policy.prohibitions.some(
        (rule) => matches(rule, world, reading) && !(rule.duties.length > 0 && done(rule, world)),
      ),
    );
    const isVoid = policy.conflict === 'invalid' && granted.some((yes, i) => yes && forbidden[i]);
    return worlds.map((_, i) => {
      if (isVoid) return false;
      if (granted[i] !== forbidden[i]) return granted[i];
      if (!granted[i]) return reading.defaultEffect === 'PERMIT';
      return (
        policy.conflict === 'perm' ||
        (policy.conflict === undefined && reading.defaultEffect === 'PERMIT')
      );
    });
  };

  const implies = (a: Rule, b: Rule) => {
    const inB = fulfilling(b);
    return consequences(a) === consequences(b) && fulfilling(a).every((inA, i) => inA <= inB[i]);
  };
  const obligesAllOf = (strict: Policy, lax: Policy) =>
    lax.obligations.every((b) => strict.obligations.some((a) => implies(a, b)));

  const [inLeft, inRight] = [permitted(left), permitted(right)];
  const overlaps = inLeft.some((yes, i) => yes && inRight[i]);
  const onlyLeft = inLeft.some((yes, i) => yes && !inRight[i]);
  const onlyRight = inRight.some((yes, i) => yes && !inLeft[i]);
  const within = !onlyLeft && obligesAllOf(left, right);
  const around = !onlyRight && obligesAllOf(right, left);

  let relation = overlaps ? 'OVERLAPS' : 'DISJOINT';
  if (within || around)
    relation = within && around ? 'EQUIVALENT' : within ? 'CONTAINED_IN' : 'CONTAINS';
  return { relation, overlaps, onlyLeft, onlyRight };
}
