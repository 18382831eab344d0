import {
  ODRL,
  OWN,
  type AtomicConstraint,
  type Constraint,
  type LogicalConstraint,
  type Named,
  type Policy,
  type Rule,
} from '../../model/index.js';
import { append, flatMap, toLiteral, type Value } from '../../values/index.js';
import { shorten } from '../read/content.js';
import { isStatement, statement } from '../read/unknown.js';

// In "at most 5 per day and 100 per month", where "per" is a profile's property, the two counts are
// different quantities. As one dimension, the 5 would absorb the 100.

/** A comparison, with the wording of the qualifiers around it. */
interface Use {
  readonly atom: AtomicConstraint;
  readonly quantity: string;
}

/** By left operand. */
type Uses = ReadonlyMap<string, readonly Use[]>;

const NONE: Uses = new Map();

/** Ties each qualifier to its comparison, wherever the operand is compared again. */
export function withQualifiersBound(policy: Policy): Policy {
  if (!policy.isQualified) return policy;
  const against = (rules: readonly Rule[], rivals: readonly Rule[]) => {
    const rivalUses = oneOfEachQuantity(usesIn(flatMap(rivals, comparedBy)));
    return rules.map((rule) => bindRule(rule, rivalUses));
  };
  return {
    ...policy,
    permissions: against(policy.permissions, policy.prohibitions),
    prohibitions: against(policy.prohibitions, policy.permissions),
    obligations: against(policy.obligations, []),
  };
}

/** The refinements of an action are constraints of its rule. */
const comparedBy = ({ constraints, actions }: Rule): Constraint[] => [
  ...constraints,
  ...flatMap(actions, ({ refinements }) => refinements),
];

function bindRule(rule: Rule, rivals: Uses): Rule {
  const bind = binder(comparedBy(rule), rivals);
  const alone = (one: Named) => ({
    ...one,
    refinements: one.refinements.map(binder(one.refinements, NONE)),
  });
  return {
    ...rule,
    actions: rule.actions.map((one) => ({ ...one, refinements: one.refinements.map(bind) })),
    targets: rule.targets.map(alone),
    assignees: rule.assignees.map(alone),
    assigners: rule.assigners.map(alone),
    constraints: rule.constraints.map(bind),
    duties: rule.duties.map((duty) => bindRule(duty, NONE)),
  };
}

function binder(constraints: readonly Constraint[], rivals: Uses) {
  const own = usesIn(constraints);
  const mixed = new Set(
    flatMap(own, ([operand, uses]) => (isMixed(uses, rivals.get(operand)) ? operand : [])),
  );
  const bind = (one: Constraint): Constraint => {
    if (one.type === 'atomic') return one;
    const { compared, qualifiers } = partsOf(one);
    const inner = qualifiers.length > 0 ? [...usesIn(compared).keys()] : [];
    const [first] = compared;
    const isSimple = first?.type === 'atomic' && compared.length === 1;
    const isRepeated = inner.some((operand) => own.get(operand)!.length > 1);
    if (inner.some((operand) => mixed.has(operand))) {
      return statement(isSimple ? first.operand : `${OWN}constraint`, wordingOf(one));
    }
    const tied = (qualifier: Constraint): Constraint =>
      isRepeated && qualifier.type === 'atomic'
        ? statement(qualifier.operand, `${contentOf(qualifier)} ${compared.map(wordingOf).join()}`)
        : qualifier;
    return { type: one.type, operands: [...compared.map(bind), ...qualifiers.map(tied)] };
  };
  return bind;
}

const UPPER_LIMITS = [`${ODRL}lt`, `${ODRL}lteq`];

/**
 * True where one dimension cannot stand for all the uses of an operand. It can for upper limits that
 * are all qualified: they never contradict each other, and their qualifiers remember each.
 */
function isMixed(uses: readonly Use[], rivals: readonly Use[] = []): boolean {
  const all = [...uses, ...rivals];
  if (all.every(({ quantity }) => quantity === all[0]!.quantity)) return false;
  const isKept = ({ atom, quantity }: Use) => quantity && UPPER_LIMITS.includes(atom.operator);
  return rivals.length > 0 || !uses.every(isKept);
}

function partsOf({ operands, qualifiers = 0 }: LogicalConstraint) {
  const end = operands.length - qualifiers;
  return { compared: operands.slice(0, end), qualifiers: operands.slice(end) };
}

function usesIn(constraints: readonly Constraint[]): Uses {
  const uses = new Map<string, Use[]>();
  const visit = (one: Constraint, quantity: string): void => {
    if (one.type === 'atomic') return append(uses, one.operand, { atom: one, quantity });
    const { compared, qualifiers } = partsOf(one);
    const said = qualifiers.map((qualifier) => operandOf(qualifier) + wordingOf(qualifier));
    const within = shorten(quantity + said.sort().join());
    for (const inner of compared) visit(inner, within);
  };
  for (const one of constraints) visit(one, '');
  return uses;
}

/** Two are enough to tell that they differ. */
function oneOfEachQuantity(uses: Uses): Uses {
  const few = (all: readonly Use[]) =>
    [...new Map(all.map((use) => [use.quantity, use])).values()].slice(0, 2);
  return new Map([...uses].map(([operand, all]) => [operand, few(all)]));
}

const operandOf = (one: Constraint): string => (one.type === 'atomic' ? one.operand : '');

const contentOf = (qualifier: AtomicConstraint): string =>
  isStatement(qualifier)
    ? qualifier.values.map((value) => toLiteral(value).text).join('')
    : wordingOf(qualifier);

function wordingOf(one: Constraint): string {
  if (one.type === 'atomic') {
    const spell = (value: Value) => `${value.kind} ${toLiteral(value).text}`;
    const { operator, values, unit = '', byReference } = one;
    const words = [operator, values.map(spell).sort(), unit];
    return shorten(JSON.stringify(byReference ? [...words, 'reference'] : words));
  }
  const parts = one.operands.map((inner) => `${operandOf(inner)} ${wordingOf(inner)}`);
  if (one.type !== 'andSequence') parts.sort();
  return shorten(`${one.type}(${parts.join(', ')})`);
}
