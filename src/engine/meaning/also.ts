import {
  ALSO,
  ALSO_ANY_OF,
  ANY_EVENT,
  ODRL,
  OWN,
  type Constraint,
  type Policy,
  type Reading,
  type Rule,
} from '../../model/index.js';
import { append, sha256 } from '../../values/index.js';
import type { Budget } from '../budget.js';
import { isFlag, memberDimension } from '../diagram/dimension.js';
import {
  ANY,
  FLAGGED_PARTS,
  flagsBelow,
  hasFlag,
  reachIn,
  type Bearers,
  type FlaggedPart,
  type Reach,
} from './also-reach.js';
import { lowerAtom } from './lower.js';
import { identifier, numbering, setOf, spell, type Identifier } from './written-alike.js';

// An event has one action, target and assignee, but a real act can be two things at once: a
// distribution that is also commercial, or by one of the staff who is also Bob. A prohibition of X
// therefore stands for further rules, about the events that carry the flag "also X".

// Past these sizes a diagram with a dimension for each flag would be refused, so less is said about
// the flags. They decide fingerprints, and so are part of the format.
/** Flags on one path, which holds 1,000 dimensions. */
const MOST_FLAGS = 900;
/** Flags with conditions of their own, which can take the square of their number. */
const MOST_WAYS = 250;
/** Flags that are each tied to another flag, a remedy or the like, which can take 2^n nodes. */
const MOST_PAIRS = 10;

/** One way to match a part of a rule by flag: as one of `bearers`, with one of `flags`. */
interface Way {
  readonly part: FlaggedPart;
  readonly bearers: Bearers;
  readonly refinements: readonly Constraint[];
  readonly flags: string[];
}

interface FlaggedRule {
  readonly rule: Rule;
  readonly ways: readonly Way[];
}

/** The prohibitions that those of a policy stand for besides themselves. Each asks for a flag. */
export function flaggedProhibitions(policy: Policy, reading: Reading, budget: Budget): Rule[] {
  if (policy.prohibitions.length === 0) return [];
  return flaggedRules(policy.prohibitions, reachIn(policy, reading), reading, budget);
}

export function flaggedRules(
  prohibitions: readonly Rule[],
  reach: Reach,
  reading: Reading,
  budget: Budget,
): Rule[] {
  const touched = prohibitions.filter((rule) =>
    FLAGGED_PARTS.some((part) => hasFlag(rule, part, reach)),
  );
  if (touched.length === 0) return [];
  const idOf = identifier(numbering());
  const rules = mergeAlike(touched, idOf).map((rule) => ({
    rule,
    ways: FLAGGED_PARTS.flatMap((part) => waysOf(rule, part, reach, idOf, reading)),
  }));
  const flags = [...new Set(rules.flatMap(({ ways }) => ways.flatMap((way) => way.flags)))];
  if (isTangled(rules, reading, idOf)) {
    return [{ ...ANY_EVENT, constraints: [anyFlagOf(flags, true), uninterpreted(rules, reading)] }];
  }
  return rules.flatMap((rule) => variantsOf(rule, flags.length > MOST_FLAGS, budget));
}

function waysOf(
  rule: Rule,
  part: FlaggedPart,
  reach: Reach,
  idOf: Identifier,
  reading: Reading,
): Way[] {
  const ways = new Map<string, Way>();
  for (const { name, refinements } of rule[part]) {
    const bearers = name === undefined ? undefined : reach(part, name);
    if (name === undefined || !bearers) continue;
    const key = `${idOf(bearers)} ${setOf(refinements, idOf)}`;
    const way = ways.get(key) ?? { part, bearers, refinements, flags: [] };
    for (const flag of flagsBelow(part, name, reading)) way.flags.push(flag);
    ways.set(key, way);
  }
  return [...ways.values()].map((way) => ({ ...way, flags: [...new Set(way.flags)].sort() }));
}

/** Each part matches by name or in one of its ways, and at least one does not match by name. */
function variantsOf({ rule, ways }: FlaggedRule, asOne: boolean, budget: Budget): Rule[] {
  let variants = [rule];
  for (const part of FLAGGED_PARTS) {
    const flagged = ways
      .filter((way) => way.part === part)
      .flatMap(({ bearers, refinements, flags }) => {
        budget.spend(variants.length + bearers.length + flags.length);
        const choices =
          bearers === ANY ? [{ refinements }] : bearers.map((name) => ({ name, refinements }));
        const also = anyFlagOf(flags, asOne);
        return variants.map((variant): Rule => ({
          ...variant,
          [part]: choices,
          constraints: [...variant.constraints, also],
        }));
      });
    variants = [...variants, ...flagged];
  }
  return variants.slice(1);
}

/** With `asOne`, the list is a single dimension. */
function anyFlagOf(flags: readonly string[], asOne: boolean): Constraint {
  return onAlso(asOne && flags.length > 1 ? ALSO_ANY_OF : `${ODRL}isAnyOf`, flags);
}

function onAlso(operator: string, names: readonly string[]): Constraint {
  const values = names.map((text) => ({ kind: 'name' as const, text }));
  return { type: 'atomic', operand: ALSO, operator, values };
}

/** Makes one rule of those that differ only in one part, such as a ban for each of many parties. */
function mergeAlike(written: readonly Rule[], idOf: Identifier): readonly Rule[] {
  let rules = written;
  for (const part of FLAGGED_PARTS) {
    if (rules.length === 1) break;
    const groups = new Map<string, Rule[]>();
    for (const rule of rules) {
      append(groups, `${rule[part].length === 0} ${spell({ ...rule, [part]: [] }, idOf)}`, rule);
    }
    rules = [...groups.values()].map((group) => ({
      ...group[0]!,
      [part]: group.flatMap((rule) => rule[part]),
    }));
  }
  return rules;
}

function isTangled(rules: readonly FlaggedRule[], reading: Reading, idOf: Identifier): boolean {
  if (rules.reduce((count, { ways }) => count + ways.length, 0) <= MOST_PAIRS) return false;
  // Rules that differ in a target or assignee without a flag seldom meet on a path.
  const groups = new Map<string, FlaggedRule[]>();
  for (const each of rules) {
    const fixed = (['targets', 'assignees'] as const).map((part) =>
      each.ways.some((way) => way.part === part) ? '' : setOf(each.rule[part], idOf),
    );
    append(groups, fixed.join(' '), each);
  }
  const distinct = (ways: readonly Way[]) => new Set(ways.map(({ flags }) => idOf(flags))).size;
  return [...groups.values()].some((group) => {
    const tied = group
      .map(({ rule, ways }) => ({ ways, ties: setOf(tiesOf(rule, reading), idOf) }))
      .filter(({ ways, ties }) => ties !== '' || ways.some(({ part }) => part !== ways[0]?.part));
    const tiedWays = tied.flatMap(({ ways }) => ways);
    const [, secondMost = 0] = [
      new Set(tied.map(({ ties }) => ties)).size,
      ...FLAGGED_PARTS.map((part) => distinct(tiedWays.filter((way) => way.part === part))),
    ].sort((a, b) => b - a);
    return secondMost > MOST_PAIRS || distinct(group.flatMap(({ ways }) => ways)) > MOST_WAYS;
  });
}

const FIRST_FLAG = memberDimension(ALSO, '').key;

/** The remedies and constraints of a rule that a diagram cannot settle in one node before flags. */
function tiesOf(rule: Rule, reading: Reading): object[] {
  const isTie = (constraint: Constraint): boolean =>
    constraint.type === 'atomic'
      ? lowerAtom(constraint, undefined, reading).conditions.some(
          ({ dimension }) => isFlag(dimension) || dimension.key > FIRST_FLAG,
        )
      : constraint.type === 'andSequence' || constraint.operands.some(isTie);
  const refinements = FLAGGED_PARTS.flatMap((part) => rule[part].flatMap((one) => one.refinements));
  return [...rule.duties, ...[...rule.constraints, ...refinements].filter(isTie)];
}

/** "One of these rules matches by flag", as a constraint that equals only that of the same rules. */
function uninterpreted(
  rules: readonly FlaggedRule[],
  { actions, multiValued }: Reading,
): Constraint {
  const hashOf = identifier(sha256);
  const spelt = rules.map(({ rule, ways }) => `${spell(rule, hashOf)} ${setOf(ways, hashOf)}`);
  return onAlso(`${OWN}prohibitedBy`, [hashOf([actions, multiValued, spelt.sort()])]);
}
