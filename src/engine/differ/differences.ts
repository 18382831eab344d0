import {
  ASSIGNEE,
  ASSIGNER,
  rulesOf,
  shortName,
  TARGET,
  type Clause,
  type Policy,
  type Reading,
  type Rule,
} from '../../model/index.js';
import { flatMap } from '../../values/index.js';
import type { Budget } from '../budget.js';
import { equivalent } from '../decide/compare.js';
import { findOutside } from '../decide/witness.js';
import { Builder } from '../diagram/builder.js';
import { clausesOnlyOf } from '../meaning/clauses.js';
import { withoutAssignerNames } from '../meaning/effects.js';
import { withImpliedPermission } from '../meaning/empty-policy.js';
import { RuleEvents } from '../meaning/rule-events.js';
import type { Diagram, NormalPolicy } from '../types.js';
import { describeClause } from '../words/describe-clause.js';
import { describeWritten, listOf } from '../words/describe-part.js';
import { describeTerms } from '../words/describe-meaning.js';
import { added, changed, distinct, removed, type Difference } from './difference.js';
import { ACTION_TOPIC, outlineOf, withListsJoined } from './facets.js';
import { pairUp } from './pairs.js';
import { ruleDifferences, type Bench } from './rules.js';

export interface Side {
  readonly policy: Policy;
  readonly reading: Reading;
  readonly normal: NormalPolicy;
  /** Those of the policy, or for an offer that names none, its provider. Sorted. */
  readonly assigners: readonly string[];
}

/** Empty if and only if the two are equivalent, with the same terms and assigners. */
export function differences(left: Side, right: Side, budget: Budget): Difference[] {
  const [a, b] = [left.normal, right.normal];
  const beside = [...assignerChange(left, right), ...clauseChanges(a, b, budget)];
  const isEquivalent = equivalent(a.meaning, b.meaning, budget);
  if (isEquivalent && a.termsFingerprint === b.termsFingerprint) return beside;

  const inRules = writtenDifferences(left, right, budget);
  const hasOtherClauses = beside.some(({ kind }) => kind === 'CLAUSE');
  const isExplained = inRules.length > 0 || (isEquivalent && hasOtherClauses);
  return distinct([...(isExplained ? inRules : lastResort(left, right, budget)), ...beside]);
}

const namesOrNull = (names: readonly string[]): string | null =>
  names.length > 0 ? listOf(names.map(shortName), 'and') : null;

function assignerChange(left: Side, right: Side): Difference[] {
  const [a, b] = [left.assigners, right.assigners];
  if (a.length === b.length && a.every((name, at) => name === b[at])) return [];
  return [changed('ASSIGNER', 'assigner', namesOrNull(a), namesOrNull(b))];
}

/** Of a very long text the reader keeps only the start and a digest. */
const DIGESTED = /… sha256:\w+$/;
const CONTEXT = 20;
const SHOWN = 80;

function clauseChanges(a: NormalPolicy, b: NormalPolicy, budget: Budget): Difference[] {
  const { pairs, onlyLeft, onlyRight } = pairUp(
    clausesOnlyOf(a, b),
    clausesOnlyOf(b, a),
    (x, y) => Number(x.property === y.property),
    budget,
  );
  // A long text is shown from where it begins to differ.
  const change = ([x, y]: readonly [Clause, Clause]): Difference => {
    if (
      DIGESTED.test(x.content) &&
      x.content.replace(DIGESTED, '') === y.content.replace(DIGESTED, '')
    ) {
      const text = `${shortName(x.property)}: its text has changed`;
      return { kind: 'CLAUSE', left: describeClause(x), right: describeClause(y), text };
    }
    let same = 0;
    while (x.content[same] === y.content[same]) same++;
    const start = same < SHOWN - CONTEXT ? 0 : same - CONTEXT;
    const [left, right] = [x, y].map(({ content }) => {
      const shown = content.slice(start, start + SHOWN).toWellFormed();
      return (start > 0 ? '…' : '') + shown + (content.length > start + SHOWN ? '…' : '');
    });
    return changed('CLAUSE', shortName(x.property), left!, right!);
  };
  return [
    ...pairs.map(change),
    ...onlyLeft.map((clause) => removed('CLAUSE', 'clause', describeClause(clause))),
    ...onlyRight.map((clause) => added('CLAUSE', 'clause', describeClause(clause))),
  ];
}

const SUBJECT = [
  ['targets', TARGET],
  ['assignees', ASSIGNEE],
  ['assigners', ASSIGNER],
] as const;

/** The names that every rule has in a role, perhaps none. Undefined where the rules differ. */
function sharedNames(policy: Policy, list: 'targets' | 'assignees' | 'assigners') {
  const spell = (rule: Rule) => JSON.stringify(rule[list]);
  const [first, ...others] = rulesOf(policy);
  const isShared = first && others.every((rule) => spell(rule) === spell(first));
  if (!isShared || first[list].some((one) => one.name === undefined || one.refinements.length > 0))
    return undefined;
  return first[list].map(({ name }) => name!).sort();
}

function writtenDifferences(left: Side, right: Side, budget: Budget): Difference[] {
  const builder = new Builder(budget);
  const ids = new Map<Diagram, number>();
  const idOf = (events: Diagram): number => ids.get(events) ?? ids.set(events, ids.size).size - 1;
  const policies = [left, right].map(({ policy, reading }) =>
    withImpliedPermission(policy, reading),
  );
  const [a, b] = policies as [Policy, Policy];

  const lines: Difference[] = [];
  const cleared: Partial<Record<'targets' | 'assignees' | 'assigners', never[]>> = {};
  for (const [list, role] of SUBJECT) {
    const [x, y] = [sharedNames(a, list), sharedNames(b, list)];
    if (!x || !y || x.length > 1 || y.length > 1) continue;
    cleared[list] = [];
    if (x[0] === y[0] || role === ASSIGNER) continue;
    lines.push(changed('SUBJECT', shortName(role), namesOrNull(x), namesOrNull(y), 'any'));
  }

  const bench: Bench = { budget, idOf };
  const [x, y] = [left, right].map(({ reading }, side) => {
    const matcher = new RuleEvents(reading, builder);
    const { permissions, prohibitions, obligations } = policies[side]!;
    const outline = (rule: Rule) => outlineOf({ ...rule, ...cleared }, matcher);
    const outlines = (rules: readonly Rule[]) => rules.map(withoutAssignerNames).map(outline);
    // "Added prohibition: train" is clearer than a list of actions that has grown.
    const byAction = flatMap(prohibitions, (rule) =>
      rule.actions.length > 1 ? rule.actions.map((one) => ({ ...rule, actions: [one] })) : rule,
    );
    return {
      permission: withListsJoined(outlines(permissions), idOf, matcher),
      prohibition: withListsJoined(outlines(byAction), idOf, matcher, ACTION_TOPIC),
      obligation: obligations.map(outline),
    };
  });
  for (const noun of ['permission', 'prohibition', 'obligation'] as const) {
    for (const line of ruleDifferences(noun, x![noun], y![noun], bench)) lines.push(line);
  }
  return [...lines, ...strategyChanges({ ...left, policy: a }, { ...right, policy: b })];
}

function strategyChanges(left: Side, right: Side): Difference[] {
  const [a, b] = [left, right].map(({ policy, reading }) => ({
    effect: reading.defaultEffect === 'PERMIT' ? 'permitted' : 'prohibited',
    conflict: policy.conflict ?? (reading.defaultEffect === 'PERMIT' ? 'perm' : 'prohibit'),
    hasBoth: policy.permissions.length > 0 && policy.prohibitions.length > 0,
  }));
  if (a!.effect !== b!.effect) {
    return [changed('RULE', 'what no rule mentions', a!.effect, b!.effect)];
  }
  const matters = a!.conflict !== b!.conflict && (a!.hasBoth || b!.hasBoth);
  return matters ? [changed('RULE', 'conflict', a!.conflict, b!.conflict)] : [];
}

/** The rules read alike and still differ, as where only one side calls a name a collection. */
function lastResort(left: Side, right: Side, budget: Budget): Difference[] {
  const [a, b] = [left.normal.meaning.permitted, right.normal.meaning.permitted];
  const [lost, gained] = [findOutside(a, b, budget), findOutside(b, a, budget)];
  const examples = [
    ...(lost
      ? [{ ...removed('RULE', '', lost.text), text: `no longer permitted: ${lost.text}` }]
      : []),
    ...(gained
      ? [{ ...added('RULE', '', gained.text), text: `now permitted: ${gained.text}` }]
      : []),
  ];
  if (examples.length > 0) return examples;
  const [x, y] = [left, right].map(({ policy, reading }) => describeTerms(policy, reading, budget));
  if (x !== y) return [changed('RULE', 'terms', x!, y!)];
  return [{ kind: 'RULE', left: x!, right: y!, text: 'the same meaning, in other rules' }];
}

/** A whole policy on one line, as it was written. */
export function describeOffer({ policy: written, reading }: Pick<Side, 'policy' | 'reading'>) {
  const policy = withImpliedPermission(written, reading);
  const rules = [
    ...policy.permissions.map((rule) => describeWritten(withoutAssignerNames(rule), reading)),
    ...policy.prohibitions.map(
      (rule) => `prohibits ${describeWritten(withoutAssignerNames(rule), reading, 'remedy')}`,
    ),
    ...policy.obligations.map((rule) => `obliges ${describeWritten(rule, reading, 'consequence')}`),
  ];
  const more = rules.length > 3 ? [`${rules.length - 3} more`] : [];
  return [...rules.slice(0, 3), ...more].join('; ') || 'no rules';
}
