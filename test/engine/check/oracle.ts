import type { Constraint, Policy, Rule } from '../../../src/model/policy.js';
import { ex, odrl } from '../../support/model.js';

// Usability by listing every event, for the policies of `properties.test.ts`. It imports only types.

export const AT = 1000;
const COMMERCIAL = 'http://creativecommons.org/ns#CommercialUse';
const [ACTION, CLOCK, ELAPSED] = ['action', 'dateTime', 'elapsedTime'].map(odrl);

const DOMAINS = {
  [ACTION]: [odrl('read'), odrl('print'), odrl('index'), odrl('sell'), COMMERCIAL],
  [odrl('purpose')]: ['a', 'b', 'another'],
  [ex('age')]: [10, 18, 30],
  [CLOCK]: [AT, AT + 5, AT + 10, AT + 15],
  [ELAPSED]: [-1, 0, 5, 10, 15],
  commercial: [false, true],
};

type World = Record<string, string | number | boolean>;

const WORLDS = Object.entries(DOMAINS).reduce<World[]>(
  (worlds, [key, values]) =>
    worlds.flatMap((world) => values.map((value) => ({ ...world, [key]: value }))),
  [{}],
);

const keyOf = (operand: string) => (operand === 'inForceDate' ? CLOCK : operand);

function holds(constraint: Constraint, world: World): boolean {
  if (constraint.type !== 'atomic') {
    const count = constraint.operands.filter((operand) => holds(operand, world)).length;
    return constraint.type === 'or' ? count > 0 : count === constraint.operands.length;
  }
  const actual = world[keyOf(constraint.operand)];
  const [value] = constraint.values.map((one) =>
    one.kind === 'name' ? one.text : Number(one.at) + (one.kind === 'offset' ? AT : 0),
  );
  const outcomes = {
    eq: actual === value,
    neq: actual !== value,
    lteq: actual <= value,
    gt: actual > value,
  };
  return outcomes[constraint.operator.split('/').at(-1)];
}

function matches({ actions, constraints }: Rule, world: World, byFlag = false): boolean {
  const covers = (name: string) =>
    name === world[ACTION] ||
    (name === odrl('use') && world[ACTION] !== odrl('sell')) ||
    (byFlag && name === COMMERCIAL && world.commercial === true);
  return actions.some(({ name }) => covers(name)) && constraints.every((one) => holds(one, world));
}

const operandsOf = (constraint: Constraint): string[] =>
  constraint.type === 'atomic'
    ? [keyOf(constraint.operand)]
    : constraint.operands.flatMap(operandsOf);

/** The dimensions that make a difference to one of a rule's constraints. */
function constrainedBy({ constraints }: Rule): string[] {
  const conjuncts = (one: Constraint): Constraint[] =>
    one.type === 'and' ? one.operands.flatMap(conjuncts) : [one];
  const matters = (one: Constraint, key: string) =>
    WORLDS.some((world) => holds(one, world) !== holds(one, { ...world, [key]: DOMAINS[key][0] }));
  return constraints
    .flatMap(conjuncts)
    .flatMap((one) => operandsOf(one).filter((key) => matters(one, key)));
}

/** A duty is a payment of exactly, or in a request at most, an amount. */
const amountOf = ({ constraints: [payment] }: Rule) => Number(payment.values[0].at);
const distinct = (duties: readonly Rule[]) => [...new Set(duties.map(amountOf))];

function areAccepted(amounts: number[], limits: number[]): boolean {
  const descending = (list: number[]) => list.toSorted((a, b) => b - a);
  return descending(amounts).every((amount, at) => amount <= descending(limits)[at]);
}

const subsetsOf = (items: number[]) =>
  items.reduce<number[][]>((sets, item) => sets.flatMap((some) => [some, [...some, item]]), [[]]);

/** Undefined for a request that permits nothing. */
export function usabilityOf(offer: Policy, request: Policy) {
  const permits = (world: World, fulfilled: (duties: readonly Rule[]) => boolean) =>
    offer.permissions.some((rule) => matches(rule, world) && fulfilled(rule.duties)) &&
    (offer.conflict === 'perm' || !offer.prohibitions.some((rule) => matches(rule, world, true)));

  const wishes = request.permissions.map((rule) => {
    const named = rule.constraints.flatMap(operandsOf);
    const worlds = WORLDS.filter(
      (world) =>
        matches(rule, world) &&
        (named.includes(CLOCK) || world[CLOCK] === AT) &&
        (named.includes(ELAPSED) || world[ELAPSED] === 0) &&
        !request.prohibitions.some((ban) => matches(ban, world, true)),
    );
    const limits = [...distinct(rule.duties), ...distinct(request.obligations)];
    const accepts = (duties: readonly Rule[]) =>
      areAccepted(distinct([...duties, ...offer.obligations]), limits);
    return { worlds, limits, accepts, chosen: [ACTION, CLOCK, ...constrainedBy(rule)] };
  });
  if (wishes.every(({ worlds }) => worlds.length === 0)) return undefined;

  // For each wish, what it gets under each set of duties that it could accept at once.
  const amounts = distinct(offer.permissions.flatMap(({ duties }) => duties));
  const gains = wishes.map(({ worlds, limits }) =>
    subsetsOf(amounts)
      .filter((some) =>
        areAccepted([...new Set([...some, ...distinct(offer.obligations)])], limits),
      )
      .map((some) =>
        worlds.filter((world) =>
          permits(world, (duties) => distinct(duties).every((one) => some.includes(one))),
        ),
      ),
  );
  const unions = gains.reduce<Set<World>[]>(
    (sets, options) =>
      sets.flatMap((set) => [[], ...options].map((more) => new Set([...set, ...more]))),
    [new Set()],
  );
  if (unions.some((set) => wishes.every(({ worlds }) => worlds.every((world) => set.has(world)))))
    return 'ALL';

  const isSome = wishes.some(({ worlds, accepts, chosen }) => {
    const choiceIn = (world: World) => chosen.map((key) => world[key]).join();
    const spoilt = new Set(worlds.filter((world) => !permits(world, accepts)).map(choiceIn));
    return worlds.some((world) => !spoilt.has(choiceIn(world)));
  });
  if (isSome) return 'SOME';
  return wishes.some(({ worlds }) => worlds.some((world) => permits(world, () => true)))
    ? 'CONDITIONAL'
    : 'NONE';
}
