import {
  ACTION,
  ASSIGNEE,
  ASSIGNER,
  COMMERCIAL_USE,
  ODRL,
  shortName,
  TARGET,
  UNINTERPRETED,
  type Constraint,
  type Named,
  type Rule,
  type Scope,
} from '../../model/index.js';
import { flagsOf, isAction, isAlso, isWholeNumbered } from '../diagram/dimension.js';
import { countRules, simpleRules } from '../diagram/paths.js';
import type { Condition, Diagram, Dimension, Duty, SimpleRule } from '../types.js';
import { describeAlso, describeFlags } from './describe-also.js';
import { describeListed } from './describe-regions.js';
import {
  describeActions,
  describeName,
  describeNames,
  describeRanges,
  describeValue,
} from './describe-values.js';

const SEPARATOR = ' · ';
export const LISTED = 5;

const PREPOSITIONS = new Map([
  [TARGET, 'on'],
  [ASSIGNEE, 'by'],
  [ASSIGNER, 'owed to'],
]);

/** For people: `read · on ex:book · age ≥ 18 and < 65`. */
export function describeRule(rule: SimpleRule): string {
  const action = rule.find(({ dimension }) => isAction(dimension));
  const flags = rule.filter(({ dimension }) => isAlso(dimension));
  const others = rule.filter((condition) => condition !== action && !isAlso(condition.dimension));
  const subject = others.filter(isOnSubject);
  // A flag does not say which role it is about, so most follow all three.
  const followsAction = ({ dimension }: Condition): boolean =>
    subject.length === 0 || flagsOf(dimension).every((flag) => flag === COMMERCIAL_USE);
  const head = action ? describeCondition(action) : 'any action';
  return [
    [head, ...describeAlso(flags.filter(followsAction))].join(', '),
    ...subject.map(describeCondition),
    ...describeAlso(flags.filter((flag) => !followsAction(flag))),
    ...others.filter((condition) => !isOnSubject(condition)).map(describeCondition),
  ].join(SEPARATOR);
}

const isOnSubject = ({ dimension }: Condition): boolean =>
  dimension.type === 'role' && (dimension.role === TARGET || dimension.role === ASSIGNEE);

export function describeCondition({ dimension, values }: Condition): string {
  if (values.type === 'ranges') {
    if (dimension.type !== 'operand' || dimension.kind === 'name')
      throw new TypeError('Only an ordered operand has ranges.');
    const unit = dimension.unit === undefined ? '' : ` ${shortName(dimension.unit)}`;
    const ranges = describeRanges(values, dimension.kind, isWholeNumbered(dimension));
    return `${scoped(dimension.operand, dimension.scope)} ${ranges}${unit}`;
  }
  const { names, except } = values;
  const { hierarchy } = dimension;
  const label = describeDimension(dimension);
  switch (dimension.type) {
    case 'role': {
      if (dimension.role === ACTION) {
        return except
          ? `any action but ${describeActions(names, 'and', hierarchy)}`
          : describeActions(names, 'or', hierarchy);
      }
      const anyBut = dimension.role === TARGET ? 'anything but' : 'anyone but';
      const list = describeListed(values, dimension.role, hierarchy, except ? 'and' : 'or');
      return `${PREPOSITIONS.get(dimension.role) ?? label} ${except ? `${anyBut} ${list}` : list}`;
    }
    case 'operand':
      return `${label} ${except ? 'is not' : 'is'} ${describeListed(values, dimension.operand, hierarchy, 'or')}`;
    case 'duty':
      return `${except ? 'without' : 'with'} ${label} fulfilled`;
    default:
      if (!except) return label;
      return isAlso(dimension) ? `not ${label}` : `not (${label})`;
  }
}

export function describeDimension(dimension: Dimension): string {
  if (isAlso(dimension)) return describeFlags(flagsOf(dimension));
  switch (dimension.type) {
    case 'role':
      return shortName(dimension.role);
    case 'operand':
      return scoped(dimension.operand, dimension.scope) + inUnit(dimension.unit);
    case 'member':
      return `${scoped(dimension.operand, dimension.scope)} includes ${describeName(dimension.name)}`;
    case 'uninterpreted':
      return describeConstraint(dimension.constraint, dimension.scope);
    case 'sequence': {
      const steps = dimension.steps.map((step) =>
        describeDiagram(step, (rule) => rule.map(describeCondition).join(' and ') || 'anything'),
      );
      return `in order (${steps.join(', then ')})`;
    }
    case 'duty':
      return `the duty (${describeDuty(dimension.duty)})`;
  }
}

export function describeDuty({ events, structure, consequences }: Duty): string {
  const text = structure ? `${describeStructure(structure)} (impossible)` : describeDiagram(events);
  if (consequences.length === 0) return text;
  return `${text}, or else (${abridge(consequences, describeDuty).join('; and ')})`;
}

function describeDiagram(diagram: Diagram, describe = describeRule): string {
  const texts: string[] = [];
  for (const rule of simpleRules(diagram)) if (texts.push(describe(rule)) === LISTED) break;
  const more = texts.length < LISTED ? 0 : countRules(diagram) - LISTED;
  return [...texts, ...(more > 0 ? [`${more} more`] : [])].join('; or ') || 'nothing';
}

export function describeStructure(rule: Rule): string {
  const named = (choices: readonly Named[], prefix: string, scope?: Scope): string[] =>
    choices.flatMap(({ name, refinements }) => [
      ...(name === undefined ? [] : [prefix + describeName(name)]),
      ...refinements.map((refinement) => describeConstraint(refinement, scope)),
    ]);
  return [
    ...named(rule.actions, ''),
    ...named(rule.targets, 'on ', 'TARGET'),
    ...named(rule.assignees, 'by ', 'ASSIGNEE'),
    ...named(rule.assigners, 'owed to ', 'ASSIGNER'),
    ...rule.roles.map(({ role, names }) => `${shortName(role)} ${describeNames(names, 'or')}`),
    ...rule.constraints.map((constraint) => describeConstraint(constraint)),
  ].join(SEPARATOR);
}

function describeConstraint(constraint: Constraint, scope?: Scope): string {
  if (constraint.type !== 'atomic') {
    const operands = abridge(constraint.operands, (operand) => describeConstraint(operand, scope));
    return `(${operands.join(` ${constraint.type} `)})`;
  }
  const { operand, operator, values, unit, byReference } = constraint;
  const asWritten = operator.replace(UNINTERPRETED, ODRL);
  const right = (byReference ? 'the value at ' : '') + values.map(describeValue).join(', ');
  return `${scoped(operand, scope)} ${shortName(asWritten)} ${right}${inUnit(unit)}`;
}

function scoped(operand: string, scope?: Scope): string {
  return (scope ? `${scope.toLowerCase()}'s ` : '') + shortName(operand);
}

function inUnit(unit?: string): string {
  return unit === undefined ? '' : ` in ${shortName(unit)}`;
}

export function abridge<Item>(items: readonly Item[], describe: (item: Item) => string): string[] {
  const more = items.length > LISTED ? [`${items.length - LISTED} more`] : [];
  return [...items.slice(0, LISTED).map((item) => describe(item)), ...more];
}
