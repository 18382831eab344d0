import { Builder, edgesOf, type Diagram, type Duty } from '../../engine/index.js';
import type { Rule, Scope } from '../../model/index.js';
import { assemble, namingOf, SCOPES, type Naming } from './assemble.js';
import { constraintsFor, scopeOf, type Writing } from './constraints.js';
import { factor } from './factor.js';

/** Writes each duty once, however many rules have it. */
export function dutyWriter(writing: Writing): (duty: Duty) => Rule {
  const builder = new Builder(writing.budget);
  const written = new Map<string, Rule>();
  const write = (duty: Duty): Rule => {
    let rule = written.get(duty.hash);
    if (!rule) {
      const duties = duty.consequences.map(write);
      rule = duty.structure
        ? { ...duty.structure, duties }
        : ruleFor(duty.events, duties, builder, writing);
      written.set(duty.hash, rule);
    }
    return rule;
  };
  return write;
}

/**
 * One rule for all the events, since two rules would be two duties. ODRL's logical constraints stay
 * within one scope, so the events are the product of what they allow in each.
 */
function ruleFor(events: Diagram, duties: Rule[], builder: Builder, writing: Writing): Rule {
  const namings: Naming[] = [];
  const parts = SCOPES.map((scope) => {
    const unnamed = factor(project(events, scope, builder), writing.budget).filter((each) => {
      const naming = 'dimension' in each ? namingOf(each, true, writing) : undefined;
      if (naming) namings.push(naming);
      return !naming;
    });
    return { scope, constraints: constraintsFor(unnamed, writing) };
  });
  return assemble(namings, parts, duties, writing);
}

/** The events that agree with one of `events` on every dimension of `scope`. */
function project(events: Diagram, scope: Scope | undefined, builder: Builder): Diagram {
  const known = new Map<Diagram, Diagram>();
  const visit = (node: Diagram): Diagram => {
    if (typeof node === 'boolean') return node;
    let projected = known.get(node);
    if (projected === undefined) {
      const kept = scopeOf(node.dimension) === scope;
      projected = builder.any(
        edgesOf(node).map(({ values, child }) =>
          kept ? builder.and(builder.test(node.dimension, values), visit(child)) : visit(child),
        ),
      );
      known.set(node, projected);
    }
    return projected;
  };
  return visit(events);
}
