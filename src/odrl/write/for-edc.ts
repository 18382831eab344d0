import {
  ACTION,
  ODRL,
  OdrlError,
  shortName,
  USE,
  type AtomicConstraint,
  type Constraint,
  type Policy,
  type Rule,
} from '../../model/index.js';
import { append } from '../../values/index.js';
import { withEdcOperand, withPartnerList } from '../dialect/edc-operands.js';
import { permissionsBySubject } from '../dialect/edc.js';
import { mapAtoms } from '../dialect/map.js';
import { assemble } from './assemble.js';
import { conjunction, contradiction, tautology, type Writing } from './constraints.js';

// Rewrites of an export that change nothing for ODRL, after which EDC reads it the same way.

/** The paper's R⊥. ODRL wants at least one rule, and EDC reads none as "no restriction". */
export function falseRule(writing: Writing): Rule {
  writing.fallbacks.add('FALSE_RULE');
  const rule = assemble([{ role: ACTION, names: [USE], constraints: [] }], [], [], writing);
  return { ...rule, constraints: contradiction(writing.reading) };
}

/** One permission for each action, target and assignee, since EDC demands all of them. */
export function withPermissionsJoined(policy: Policy, writing: Writing): Policy {
  if (policy.permissions.length === 0 && writing.reading.defaultEffect === 'PROHIBIT') {
    return { ...policy, permissions: [falseRule(writing)] };
  }
  const groups = permissionsBySubject(policy.permissions, writing);
  const shared = groups.filter(({ length }) => length > 1);
  const split = new Set(shared.flatMap((group) => group.map(({ origin }) => origin)));
  const permissions = [
    ...policy.permissions.filter((rule) => !split.has(rule)),
    ...groups
      .filter(([first]) => split.has(first!.origin))
      .flatMap((group) =>
        joined(
          group.map(({ rule }) => rule),
          writing,
        ),
      ),
  ];
  return { ...policy, permissions };
}

function joined(rules: readonly Rule[], writing: Writing): Rule[] {
  const alike = new Map<string, Rule[]>();
  for (const rule of rules)
    append(alike, JSON.stringify([rule.duties, rule.roles, rule.assigners]), rule);
  const kinds = [...alike.values()].map((some): Rule => {
    if (some.length === 1) return some[0]!;
    const operands = some.map(({ constraints }) => conjunction(constraints, writing));
    return { ...some[0]!, constraints: [{ type: 'or', operands }] };
  });
  return kinds.map((rule, index) => (index === 0 ? rule : keptApart(rule, index, writing)));
}

/** A duty cannot stand inside an `or`. A refinement that always holds makes the assignee another. */
function keptApart(rule: Rule, index: number, writing: Writing): Rule {
  writing.fallbacks.add('PERMISSIONS_KEPT_APART');
  const [assignee] = rule.assignees;
  const refinements = [...(assignee?.refinements ?? []), tautology(writing.reading, index)];
  const kind = assignee?.name !== undefined && { isCollection: true as const };
  return { ...rule, assignees: [{ ...assignee, refinements, ...kind }] };
}

/** To EDC, each top-level constraint of a prohibition refuses, and some operands differ. */
export function withConstraintsGuarded(policy: Policy, writing: Writing): Policy {
  const prohibitions = policy.prohibitions.map((rule) =>
    rule.constraints.length > 1
      ? { ...rule, constraints: [conjunction(rule.constraints, writing)] }
      : rule,
  );
  return mapAtoms({ ...policy, prohibitions }, unchangedInEdc);
}

function unchangedInEdc(atom: AtomicConstraint, prohibits: boolean): Constraint {
  const stays = (one: AtomicConstraint) => {
    const read = withEdcOperand(withPartnerList(one), prohibits);
    return read.type === 'atomic' && spelling(read) === spelling(one);
  };
  if (stays(atom)) return atom;
  const listed = { ...atom, operator: `${ODRL}isAnyOf` };
  if (atom.operator === `${ODRL}eq` && atom.values.length === 1 && stays(listed)) return listed;
  throw new OdrlError(
    'NOT_EXPRESSIBLE',
    `The condition on ${shortName(atom.operand)} comes from a policy that is read as ODRL, and ` +
      'would mean something else to EDC. Give both policies the same dialect.',
  );
}

const spelling = ({ operand, operator, values }: AtomicConstraint): string =>
  JSON.stringify([operand, operator, values]);

/** True for an export, whose rules are disjoint, that EDC's rules of evaluation would change. */
export function differsInEdc(policy: Policy, writing: Writing): boolean {
  const { permissions, prohibitions } = policy;
  if (mapAtoms(policy, withPartnerList) !== policy) return true;
  if (permissions.length === 0 && writing.reading.defaultEffect === 'PROHIBIT') return true;
  if (prohibitions.some(({ constraints }) => constraints.length > 1)) return true;
  const limits = { ...writing.limits, expandedNodes: Infinity };
  return permissionsBySubject(permissions, { ...writing, limits }).some(({ length }) => length > 1);
}
