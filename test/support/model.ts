import type { Constraint, Policy, Rule } from '../../src/model/policy.js';
import type { Value } from '../../src/values/value.js';

export const odrl = (term: string) => `http://www.w3.org/ns/odrl/2/${term}`;
export const cc = (term: string) => `http://creativecommons.org/ns#${term}`;
export const ALSO = 'urn:odrl-registry:also';
export const ex = (term: string) => `http://example.org/${term}`;

export const number = (at: number | string): Value => ({ kind: 'number', at: String(at) });
export const name = (text: string): Value => ({ kind: 'name', text });
export const named = (...names: string[]) => names.map((name) => ({ name, refinements: [] }));
export const collection = (name: string) => ({
  name,
  refinements: [],
  isCollection: true as const,
});

export const atom = (operand: string, operator: string, ...values: Value[]): Constraint => ({
  type: 'atomic',
  operand,
  operator: odrl(operator),
  values,
});

export const rule = (parts: Partial<Rule> = {}): Rule => ({
  actions: [],
  targets: [],
  assignees: [],
  assigners: [],
  roles: [],
  constraints: [],
  duties: [],
  ...parts,
});

export const policy = (parts: Partial<Policy> = {}): Policy => ({
  assigners: [],
  permissions: [],
  prohibitions: [],
  obligations: [],
  ...parts,
});
