import {
  Builder,
  canonicalDiagram,
  countRules,
  describeDuty,
  isWithin,
  simpleRules,
  type Diagram,
  type Duty,
  type Meaning,
} from '../../engine/index.js';
import { dialectOf, limitExceeded, OdrlError, type Policy } from '../../model/index.js';
import type { Effect, RuleSet } from '../../paper/index.js';
import type { Writing } from './constraints.js';
import { dutyWriter } from './duties.js';
import {
  differsInEdc,
  falseRule,
  withConstraintsGuarded,
  withPermissionsJoined,
} from './for-edc.js';
import { withoutNewFlags } from './keep-flags.js';
import { clausesOf, plainRules, type Clause } from './plain-rules.js';

export type RuleKind = 'PERMISSIONS' | 'PROHIBITIONS';

interface Draft {
  readonly permissions: readonly Clause[];
  readonly prohibitions: readonly Clause[];
  readonly conflict?: Policy['conflict'];
  readonly obligations: readonly Duty[];
}

const EVERY_EVENT: Clause = { conditions: [], duties: [], widened: false };

/** A policy of plain rules that has this meaning under the reading. */
export function rewriteMeaning(
  meaning: Pick<Meaning, 'permitted' | 'obligations'>,
  keep: RuleKind,
  limit: number,
  writing: Writing,
): Policy {
  const { obligations } = meaning;
  const permitted = canonicalDiagram(meaning.permitted, 'canonical export');
  refuseUnfulfilledDuties(permitted, writing);
  const clauses = (events: Diagram, effect: Effect) => {
    refuseMoreThan(limit, countRules(events));
    return clausesOf(simpleRules(events), effect, writing);
  };
  // Rules of one kind are exceptions to a default. Where the reading's is the same, a rule sets it.
  const setDefault = (needed: boolean) => {
    if (needed) writing.fallbacks.add('DEFAULT_RULE');
    return needed ? [EVERY_EVENT] : [];
  };
  const byDefault = writing.reading.defaultEffect === 'PERMIT';

  if (keep === 'PROHIBITIONS') {
    const builder = new Builder(writing.budget);
    const prohibitions = clauses(builder.not(builder.adopt(permitted)), 'prohibition');
    if (prohibitions.every(hasOneRemedyAtMost)) {
      const permissions = setDefault(!byDefault && permitted !== false);
      const conflict = permissions.length > 0 ? 'prohibit' : undefined;
      return finish({ permissions, prohibitions, conflict, obligations }, limit, writing);
    }
    writing.fallbacks.add('PERMISSIONS_KEPT');
  }
  const permissions = clauses(permitted, 'permission');
  const prohibitions = setDefault(byDefault && permitted !== true);
  const conflict = prohibitions.length > 0 ? 'perm' : undefined;
  return finish({ permissions, prohibitions, conflict, obligations }, limit, writing);
}

export function rewriteRuleSet(ruleSet: RuleSet, limit: number, writing: Writing): Policy {
  refuseMoreThan(limit, ruleSet.count);
  const { conflict, obligations } = ruleSet;
  function* rulesOf(wanted: Effect) {
    for (const { effect, conditions } of ruleSet.rules()) if (effect === wanted) yield conditions;
  }
  const permissions = clausesOf(rulesOf('permission'), 'permission', writing);
  const prohibitions = clausesOf(rulesOf('prohibition'), 'prohibition', writing);
  if (prohibitions.every(hasOneRemedyAtMost)) {
    return finish({ permissions, prohibitions, conflict, obligations }, limit, writing);
  }

  // Only a split under PERMIT comes here, and it has no permissions.
  const builder = new Builder(writing.budget);
  const prohibited = builder.any([...rulesOf('prohibition')].map((rule) => builder.fromRule(rule)));
  writing.fallbacks.add('PERMISSIONS_KEPT');
  const meaning = { permitted: builder.not(prohibited), obligations };
  return rewriteMeaning(meaning, 'PERMISSIONS', limit, writing);
}

/** The clause holds while none of its remedies is fulfilled; an ODRL rule, until all are. */
const hasOneRemedyAtMost = (clause: Clause) => clause.duties.length <= 1;

function finish(draft: Draft, limit: number, writing: Writing): Policy {
  const writeDuty = dutyWriter(writing);
  const plan = (clauses: readonly Clause[]) =>
    clauses.map((clause) => plainRules(clause, writeDuty, writing));
  const [permissions, prohibitions] = [plan(draft.permissions), plan(draft.prohibitions)];
  const total = [...permissions, ...prohibitions].reduce(
    (sum, { count }) => sum + count,
    draft.obligations.length,
  );
  refuseMoreThan(limit, total);

  const policy = {
    conflict: draft.conflict,
    assigners: [],
    permissions: permissions.flatMap((rules) => rules.build()),
    prohibitions: prohibitions.flatMap((rules) => rules.build()),
    obligations: draft.obligations.map(writeDuty),
  };
  if (total > 0) return inItsDialect(policy, writing);
  const exceptions = writing.reading.defaultEffect === 'PERMIT' ? 'prohibitions' : 'permissions';
  const stated = { ...policy, [exceptions]: [falseRule(writing)] };
  return inItsDialect(stated, writing);
}

function inItsDialect(policy: Policy, writing: Writing): Policy {
  if (dialectOf(writing.reading) === 'EDC') {
    const joined = withPermissionsJoined(policy, writing);
    return withConstraintsGuarded(withoutNewFlags(joined, writing), writing);
  }
  const plain = withoutNewFlags(policy, writing);
  if (differsInEdc(plain, writing)) writing.fallbacks.add('DIALECT_MATTERS');
  return plain;
}

function refuseMoreThan(limit: number, count: number): void {
  if (count <= limit) return;
  const size = count <= Number.MAX_SAFE_INTEGER ? String(count) : `about ${count.toPrecision(3)}`;
  throw limitExceeded('exportedRules', limit, `An export of ${size} rules`);
}

/** Passes if and only if fulfilling a duty never takes a permission away. */
function refuseUnfulfilledDuties(permitted: Diagram, { budget }: Writing): void {
  const nodes = new Set([permitted]);
  for (const node of nodes) {
    if (typeof node === 'boolean') continue;
    for (const child of node.children) nodes.add(child);
    if (node.type !== 'names') continue;
    nodes.add(node.otherwise);
    if (node.dimension.type !== 'duty') continue;
    if (node.children.every((fulfilled) => isWithin(node.otherwise, fulfilled, budget))) continue;
    throw new OdrlError(
      'NOT_EXPRESSIBLE',
      'ODRL cannot permit something only while a duty is unfulfilled, as this policy does for: ' +
        `${describeDuty(node.dimension.duty)}. Its rules can still be listed.`,
    );
  }
}
