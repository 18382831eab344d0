// The pipeline of "ODRL Policy Comparison Through Normalisation" (Salas, Pareti, Konstantinidis):
// conjoin → reformulate → disjunctive-form and intervals → constants → split-intervals → remove.

export { decompose } from './decompose.js';
export { identityOf, weightOf } from './identity.js';
export type { PolicyUnderReading } from './regularise.js';
export { listRules, type Effect, type RuleSet } from './rule-set.js';
export { split } from './split.js';
