import { ODRL, type Clause, type Constraint, type Policy, type Rule } from '../../model/index.js';
import { readClauses } from './clauses.js';
import { readConstraints } from './constraint.js';
import { contentOfNode } from './content.js';
import { has } from './description.js';
import { holdsRules, rulesUnderDescriptions } from './holds-rules.js';
import { RULE_KEYS, soundsLikeRules, SUBJECT_KEYS } from './keys.js';
import { didYouMean, quote } from './messages.js';
import { wrappedNameOf } from './name.js';
import { readRule, readSubject, type RuleKind } from './rule.js';
import { invalid, itemsOf, pathTo, type Item, type Part, type Session } from './session.js';
import { keepProperty, shape, suggestKey, unknownKeys } from './unknown.js';
import { isBinding } from './validity.js';

const POLICY = shape(
  [
    ...RULE_KEYS,
    ...SUBJECT_KEYS,
    ...'action duty constraint conflict inheritFrom profile hasPolicy'.split(' '),
  ],
  '',
);
const STRATEGIES = ['perm', 'prohibit', 'invalid'] as const;

/** A policy as written: `shared` is not yet added to its rules, nor anything inherited. */
export interface OwnPolicy {
  readonly conflicts: readonly NonNullable<Policy['conflict']>[];
  readonly shared: Rule;
  readonly permissions: readonly Rule[];
  readonly prohibitions: readonly Rule[];
  readonly obligations: readonly Rule[];
  readonly clauses: readonly Clause[];
  readonly profiles: readonly string[];
}

export function readOwnPolicy(session: Session, part: Part): OwnPolicy {
  session.reportKeys(part);
  const rules = (key: string, kind: RuleKind) =>
    itemsOf(part, key).map((item) => readRule(session, item, kind));
  if (has(part, 'duty')) {
    const message = 'A "duty" on the policy is read as an obligation.';
    session.warn('POLICY_LEVEL_DUTY', message, pathTo(part, 'duty'));
  }
  const unknown = sortUnknown(session, part);
  return {
    conflicts: itemsOf(part, 'conflict').map((item) => readConflict(session, item)),
    shared: Object.assign(readSubject(session, part), {
      constraints: sharedConstraints(session, part, unknown),
      duties: [],
    }),
    permissions: rules('permission', 'permission'),
    prohibitions: rules('prohibition', 'prohibition'),
    obligations: [...rules('obligation', 'duty'), ...rules('duty', 'duty')],
    clauses: readClauses(session, part, unknown.clauses),
    profiles: itemsOf(part, 'profile').map(
      (item) => wrappedNameOf(session, item, 'thing') ?? contentOfNode(session, item),
    ),
  };
}

function readConflict(session: Session, item: Item): (typeof STRATEGIES)[number] {
  const name = wrappedNameOf(session, item, 'thing') ?? '';
  const word = name.startsWith(ODRL) ? name.slice(ODRL.length) : name;
  const strategy = STRATEGIES.find((known) => known === word.toLowerCase());
  if (strategy) return strategy;
  const hint = didYouMean(word, STRATEGIES) || ' Use "perm", "prohibit" or "invalid".';
  throw invalid(`Unknown conflict strategy ${quote(word)}.${hint}`, item.path);
}

/** The statements that are not understood: those that bear on its rules, and its clauses. */
function sortUnknown(session: Session, part: Part) {
  const conditions = rulesUnderDescriptions(session, part, true);
  const clauses: string[] = [];
  const hasRules = has(part, ...RULE_KEYS, 'duty', 'inheritFrom');
  for (const key of unknownKeys(part, POLICY, true)) {
    const isCondition = isBinding(key) || soundsLikeRules(key) || holdsRules(session, part, key);
    if (isCondition) conditions.push(key);
    // With no rule to carry it, a price would vanish.
    if (!isCondition || !hasRules) clauses.push(key);
  }
  return { conditions, clauses, hasRules };
}

function sharedConstraints(
  session: Session,
  part: Part,
  { conditions: kept, hasRules }: ReturnType<typeof sortUnknown>,
): Constraint[] {
  const constraints = readConstraints(session, part, 'constraint');
  // With no rule to carry it, such content would vanish and leave a policy that looks empty.
  const orphan =
    kept.find((key) => !isBinding(key)) ??
    (constraints.length > 0 ? 'constraint' : undefined) ??
    (has(part, 'action') ? 'action' : undefined);
  if (orphan !== undefined && !hasRules) {
    const message = `The policy has ${quote(orphan)} but no permission, prohibition or obligation.`;
    throw invalid(message + suggestKey(orphan), pathTo(part, orphan));
  }
  if (constraints.length > 0) {
    const message = 'A "constraint" on the policy is read as a constraint of every rule.';
    session.warn('POLICY_LEVEL_CONSTRAINT', message, pathTo(part, 'constraint'));
  }
  return [...constraints, ...kept.map((key) => keepProperty(session, part, key))];
}
