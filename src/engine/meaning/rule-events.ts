import {
  ACTION,
  ASSIGNEE,
  ASSIGNER,
  TARGET,
  type AtomicConstraint,
  type Constraint,
  type Named,
  type Reading,
  type Rule,
  type Scope,
} from '../../model/index.js';
import { Builder } from '../diagram/builder.js';
import { FLAG_TRUE, sequenceDimension } from '../diagram/dimension.js';
import type { Algebra, Condition, DiagramNode, EventNode } from '../types.js';
import { lowerAtom, roleCondition } from './lower.js';

/** Up to this many plain constraints are met in one pass, whose time grows with their square. */
const FEW_CONSTRAINTS = 32;

/** A plain constraint is lowered anew for each rule that has it, so it must be short. */
const LONGEST_PLAIN = 1000;

type Known<Node> = Map<Constraint | readonly Constraint[], Node | boolean>;

/** Turns rules into the sets of events that they match, under one reading. */
export class RuleEvents<Node extends EventNode = DiagramNode> {
  private readonly known: Partial<Record<Scope | 'RULE', Known<Node>>> = {};
  private ownDiagrams: RuleEvents | undefined;

  constructor(
    readonly reading: Reading,
    readonly builder: Algebra<Node>,
  ) {}

  /** Duties and sequences are named by the hashes of their diagrams, whatever form the rest has. */
  get diagrams(): RuleEvents {
    if (this.builder instanceof Builder) return this as RuleEvents<EventNode> as RuleEvents;
    return (this.ownDiagrams ??= new RuleEvents(this.reading, new Builder(this.builder.budget)));
  }

  /** The events of all combinations of a rule, whatever its duties. Every name in it counts. */
  of(rule: Rule, isDuty = false): Node | boolean {
    // From the last dimension to the first, each step only puts one node on top.
    let events = this.allOf(rule.constraints, undefined);
    for (const { role, names } of rule.roles) {
      const choices = names.map((name) => ({ name, refinements: [] }));
      events = this.anyOf(choices, role, undefined, events, isDuty);
    }
    events = this.anyOf(rule.assigners, ASSIGNER, 'ASSIGNER', events, isDuty);
    events = this.anyOf(rule.actions, ACTION, undefined, events, isDuty);
    events = this.anyOf(rule.assignees, ASSIGNEE, 'ASSIGNEE', events, isDuty);
    return this.anyOf(rule.targets, TARGET, 'TARGET', events, isDuty);
  }

  /** The events of `rest` that have one of the choices in a role. */
  private anyOf(
    choices: readonly Named[],
    role: string,
    scope: Scope | undefined,
    rest: Node | boolean,
    isDuty: boolean,
  ): Node | boolean {
    const { builder } = this;
    const chosen = ({ name, refinements }: Named, among: Node | boolean): Node | boolean => {
      const refined = builder.and(this.allOf(refinements, scope), among);
      if (name === undefined) return refined;
      const { dimension, values } = roleCondition(role, name, this.reading, isDuty);
      return builder.test(dimension, values, refined);
    };
    if (choices.length <= 1) return choices[0] ? chosen(choices[0], rest) : rest;
    return builder.and(builder.any(choices.map((choice) => chosen(choice, true))), rest);
  }

  private allOf(constraints: readonly Constraint[], scope: Scope | undefined): Node | boolean {
    if (constraints.length === 0) return true;
    const known = this.knownIn(scope);
    let events = known.get(constraints);
    if (events === undefined) {
      const conditions = this.plainConditions(constraints, scope);
      events = conditions
        ? this.builder.meeting(conditions)
        : this.builder.all(constraints.map((constraint) => this.constraint(constraint, scope)));
      known.set(constraints, events);
    }
    return events;
  }

  /** Undefined unless the constraints are few, and each is one condition. */
  private plainConditions(
    constraints: readonly Constraint[],
    scope: Scope | undefined,
  ): Condition[] | undefined {
    if (constraints.length > FEW_CONSTRAINTS) return undefined;
    const plain: Condition[] = [];
    for (const constraint of constraints) {
      if (constraint.type !== 'atomic' || !isPlain(constraint)) return undefined;
      const { conditions } = lowerAtom(constraint, scope, this.reading);
      if (conditions.length !== 1) return undefined;
      plain.push(conditions[0]!);
    }
    return plain;
  }

  private constraint(constraint: Constraint, scope: Scope | undefined): Node | boolean {
    const known = this.knownIn(scope);
    let events = known.get(constraint);
    if (events === undefined) known.set(constraint, (events = this.build(constraint, scope)));
    return events;
  }

  private knownIn(scope: Scope | undefined): Known<Node> {
    return (this.known[scope ?? 'RULE'] ??= new Map() as Known<Node>);
  }

  private build(constraint: Constraint, scope: Scope | undefined): Node | boolean {
    const { builder } = this;
    if (constraint.type === 'atomic') {
      const { all, conditions } = lowerAtom(constraint, scope, this.reading);
      const tests = conditions.map(({ dimension, values }) => builder.test(dimension, values));
      return all ? builder.all(tests) : builder.any(tests);
    }
    if (constraint.type === 'and') return this.allOf(constraint.operands, scope);
    const operands = constraint.operands.map((operand) => this.constraint(operand, scope));
    switch (constraint.type) {
      case 'or':
        return builder.any(operands);
      case 'xone':
        return this.tally(operands).one;
      case 'andSequence': {
        if (operands.length < 2) return builder.all(operands);
        const steps = constraint.operands.map((step) => this.diagrams.constraint(step, scope));
        const inOrder = builder.test(sequenceDimension(steps, scope), FLAG_TRUE);
        return builder.and(builder.all(operands), inOrder);
      }
    }
  }

  /** The events in exactly one of the operands, and those in any. */
  private tally(operands: readonly (Node | boolean)[]): {
    one: Node | boolean;
    any: Node | boolean;
  } {
    if (operands.length <= 1) return { one: operands[0] ?? false, any: operands[0] ?? false };
    const { builder } = this;
    const a = this.tally(operands.slice(0, operands.length >> 1));
    const b = this.tally(operands.slice(operands.length >> 1));
    return {
      one: builder.or(builder.minus(a.one, b.any), builder.minus(b.one, a.any)),
      any: builder.or(a.any, b.any),
    };
  }
}

function isPlain({ operand, operator, unit = '', values }: AtomicConstraint): boolean {
  const [value] = values;
  if (!value || values.length > 1) return false;
  const text = value.kind === 'name' ? value.text : value.at;
  return operand.length + operator.length + unit.length + text.length <= LONGEST_PLAIN;
}
