import {
  ACTION,
  ALSO,
  ASSIGNEE,
  ASSIGNER,
  isRole,
  TARGET,
  type Constraint,
  type Named,
  type Policy,
  type Rule,
} from '../../model/index.js';

const PARTS = [
  ['targets', TARGET],
  ['assignees', ASSIGNEE],
  ['assigners', ASSIGNER],
] as const;

/** The name that all rules share, for each role that has one. */
type Subject = ReadonlyMap<string, string>;

/** No document holds a NUL, so no name can be taken for a placeholder. */
const PLACEHOLDER = '\0';

/** The role that a placeholder stands for; undefined for a real name. */
export function placeholderRole(name: string): string | undefined {
  return name.startsWith(PLACEHOLDER) ? name.slice(PLACEHOLDER.length) : undefined;
}

/**
 * The policy without the target, assignee and assigner that all its rules share. Where a duty or
 * constraint repeats one, a placeholder stands. With its name the subject loses its flag, so terms
 * do not tell a collection from a single asset. A policy without a subject is returned as it is.
 */
export function withoutSubject(policy: Policy): Policy {
  const subject = subjectOf([...policy.permissions, ...policy.prohibitions, ...policy.obligations]);
  if (subject.size === 0) return policy;
  const strip = (rule: Rule): Rule => {
    const stripped = { ...replaceIn(rule, subject) };
    for (const [part, role] of PARTS) {
      if (subject.has(role))
        stripped[part] = rule[part].map(({ refinements }) => ({ refinements }));
      else stripped[part] = rule[part];
    }
    return stripped;
  };
  return {
    ...policy,
    permissions: policy.permissions.map(strip),
    prohibitions: policy.prohibitions.map(strip),
    obligations: policy.obligations.map(strip),
  };
}

function subjectOf(rules: readonly Rule[]): Subject {
  const subject = new Map<string, string>();
  for (const [part, role] of PARTS) {
    const name = rules[0]?.[part][0]?.name;
    const namesOnlyIt = (rule: Rule): boolean =>
      rule[part].length > 0 && rule[part].every((named) => named.name === name);
    if (name !== undefined && rules.every(namesOnlyIt)) subject.set(role, name);
  }
  return subject;
}

function replaceName(name: string, role: string, subject: Subject): string {
  if (subject.get(role) === name) return PLACEHOLDER + role;
  const repeated = [...subject].find(([, subjectName]) => subjectName === name);
  return repeated ? PLACEHOLDER + repeated[0] : name;
}

function replaceIn(rule: Rule, subject: Subject): Rule {
  const replaceAll = (choices: readonly Named[], role: string): Named[] =>
    choices.map((named) =>
      named.name === undefined ? named : { ...named, name: replaceName(named.name, role, subject) },
    );
  return {
    actions: rule.actions,
    targets: replaceAll(rule.targets, TARGET),
    assignees: replaceAll(rule.assignees, ASSIGNEE),
    assigners: replaceAll(rule.assigners, ASSIGNER),
    roles: rule.roles.map(({ role, names }) => ({
      role,
      names: names.map((name) => replaceName(name, role, subject)),
    })),
    constraints: replaceInAll(rule.constraints, subject),
    duties: rule.duties.map((duty) => replaceIn(duty, subject)),
  };
}

/** What is untouched keeps its identity, so that its diagram is not built again. */
function replaceInAll(constraints: readonly Constraint[], subject: Subject): readonly Constraint[] {
  const replaced = constraints.map((constraint) => replaceInConstraint(constraint, subject));
  return replaced.every((each, i) => each === constraints[i]) ? constraints : replaced;
}

function replaceInConstraint(constraint: Constraint, subject: Subject): Constraint {
  if (constraint.type !== 'atomic') {
    const operands = replaceInAll(constraint.operands, subject);
    return operands === constraint.operands ? constraint : { ...constraint, operands };
  }
  const { operand } = constraint;
  const mayRepeatSubject = operand === ALSO || (isRole(operand) && operand !== ACTION);
  if (!mayRepeatSubject) return constraint;
  const values = constraint.values.map((value) =>
    value.kind === 'name' ? { ...value, text: replaceName(value.text, operand, subject) } : value,
  );
  return { ...constraint, values };
}
