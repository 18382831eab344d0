import type { Constraint, Policy, Rule } from '../src/model/policy.js';
import { ODRL } from '../src/model/vocabulary.js';

const OPERATORS: Record<string, string> = {
  eq: '=',
  neq: 'distinct',
  lt: '<',
  lteq: '<=',
  gt: '>',
  gteq: '>=',
};

/**
 * The three questions in SMT-LIB: is there an event that only the left permits, one that only the
 * right permits, and one that both do? It covers what bench/engine.ts generates: actions that
 * include no others, targets, comparisons of whole numbers and names, and as truth values
 * `isPartOf` and the duties of permissions.
 */
export function threeQuestions(left: Policy, right: Policy): string {
  const variables = new Map<string, string>();
  const declarations: string[] = [];
  const variable = (attribute: string, sort: string) => {
    if (!variables.has(attribute)) {
      variables.set(attribute, `v${variables.size}`);
      declarations.push(`(declare-const ${variables.get(attribute)} ${sort})`);
    }
    return variables.get(attribute)!;
  };
  const names = new Map<string, number>();
  const code = (name: string) => names.get(name) ?? names.set(name, names.size).size - 1;
  const all = (parts: string[]) => `(and true ${parts.join(' ')})`;
  const any = (parts: string[]) => `(or false ${parts.join(' ')})`;

  const constraint = (written: Constraint): string => {
    if (written.type !== 'atomic')
      return `(${written.type} ${written.operands.map(constraint).join(' ')})`;
    const value = written.values[0]!;
    if (written.operator === `${ODRL}isPartOf`) return variable(JSON.stringify(written), 'Bool');
    const operator = OPERATORS[written.operator.slice(ODRL.length)];
    return value.kind === 'name'
      ? `(${operator} ${variable(written.operand, 'Int')} ${code(value.text)})`
      : `(${operator} ${variable(written.operand, 'Real')} ${value.at}.0)`;
  };
  const rule = (written: Rule) =>
    all([
      ...(['actions', 'targets'] as const)
        .filter((role) => written[role].length > 0)
        .map((role) =>
          any(written[role].map(({ name }) => `(= ${variable(role, 'Int')} ${code(name!)})`)),
        ),
      ...written.constraints.map(constraint),
      ...written.duties.map((duty) => variable(JSON.stringify(duty), 'Bool')),
    ]);
  const permits = ({ permissions, prohibitions }: Policy) =>
    `(and ${any(permissions.map(rule))} (not ${any(prohibitions.map(rule))}))`;

  const definitions = `(define-fun L () Bool ${permits(left)}) (define-fun R () Bool ${permits(right)})`;
  const questions = ['L (not R)', 'R (not L)', 'L R'].map(
    (question) => `(push) (assert (and ${question})) (check-sat) (pop)`,
  );
  return ['(push)', ...declarations, definitions, ...questions, '(pop)'].join('\n');
}
