import type { Constraint, Named, Rule, Scope } from '../model/policy.js';
import type { Reading } from '../model/reading.js';
import { ACTION, ASSIGNEE, ASSIGNER, TARGET } from '../model/vocabulary.js';
import { namesOf } from '../values/sets.js';
import type { Builder } from './builder.js';
import { FLAG_TRUE, roleDimension, sequenceDimension } from './dimension.js';
import { lowerAtom, roleCondition } from './lower.js';
import type { Diagram } from './types.js';

/** Turns rules into the sets of events that they match, under one reading. */
export class RuleEvents {
  private readonly known = new Map<Scope | undefined, Map<Constraint, Diagram>>();

  constructor(
    readonly reading: Reading,
    readonly builder: Builder,
  ) {}

  /** The events of all combinations of a rule, whatever its duties. Every name in it counts. */
  of(rule: Rule): Diagram {
    const { builder } = this;
    // From the last dimension to the first, each step only puts one node on top.
    let events = this.allOf(rule.constraints, undefined);
    for (const { role, names } of rule.roles) {
      if (names.length === 0) continue;
      events = builder.and(builder.test(roleDimension(role), namesOf(names)), events);
    }
    events = builder.and(this.anyOf(rule.assigners, ASSIGNER, 'ASSIGNER'), events);
    events = builder.and(this.anyOf(rule.actions, ACTION, undefined), events);
    events = builder.and(this.anyOf(rule.assignees, ASSIGNEE, 'ASSIGNEE'), events);
    return builder.and(this.anyOf(rule.targets, TARGET, 'TARGET'), events);
  }

  private anyOf(choices: readonly Named[], role: string, scope: Scope | undefined): Diagram {
    if (choices.length === 0) return true;
    const diagrams = choices.map(({ name, refinements }) => {
      const refined = this.allOf(refinements, scope);
      if (name === undefined) return refined;
      const { dimension, values } = roleCondition(role, name, this.reading);
      return this.builder.and(this.builder.test(dimension, values), refined);
    });
    return this.builder.any(diagrams);
  }

  private allOf(constraints: readonly Constraint[], scope: Scope | undefined): Diagram {
    return this.builder.all(constraints.map((constraint) => this.constraint(constraint, scope)));
  }

  private constraint(constraint: Constraint, scope: Scope | undefined): Diagram {
    let inScope = this.known.get(scope);
    if (!inScope) this.known.set(scope, (inScope = new Map<Constraint, Diagram>()));
    let events = inScope.get(constraint);
    if (events === undefined) inScope.set(constraint, (events = this.build(constraint, scope)));
    return events;
  }

  private build(constraint: Constraint, scope: Scope | undefined): Diagram {
    const { builder } = this;
    if (constraint.type === 'atomic') {
      const { all, conditions } = lowerAtom(constraint, scope, this.reading);
      const tests = conditions.map(({ dimension, values }) => builder.test(dimension, values));
      return all ? builder.all(tests) : builder.any(tests);
    }
    const operands = constraint.operands.map((operand) => this.constraint(operand, scope));
    switch (constraint.type) {
      case 'and':
        return builder.all(operands);
      case 'or':
        return builder.any(operands);
      case 'xone':
        return this.tally(operands).one;
      case 'andSequence': {
        if (operands.length < 2) return builder.all(operands);
        const inOrder = builder.test(sequenceDimension(operands, scope), FLAG_TRUE);
        return builder.and(builder.all(operands), inOrder);
      }
    }
  }

  /** The events in exactly one of the operands, and those in any. */
  private tally(operands: readonly Diagram[]): { one: Diagram; any: Diagram } {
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
