import {
  limitExceeded,
  ODRL,
  OWN,
  type Constraint,
  type Limits,
  type Named,
  type Policy,
  type Problem,
  type Reading,
  type Rule,
} from '../../model/index.js';
import { sha256 } from '../../values/index.js';
import { RDF } from '../contexts/prefixes.js';
import { speller } from './spelling.js';
import { RDFS, type Property, type Resource, type Term } from './tree.js';

type Duties = 'duty' | 'remedy' | 'consequence';

/** A policy in ODRL's vocabulary, with every property on its rules and nothing by reference. */
export function policyTree(
  policy: Policy,
  warnings: readonly Problem[],
  reading: Reading,
  limits: Limits,
): Resource {
  const spell = speller(reading);
  let nodes = 0;

  const resource = (type: string | undefined, ...properties: Property[]): Resource => {
    for (const [, terms] of properties) for (const term of terms) nodes += weightOf(term);
    if (nodes > limits.expandedNodes) {
      const rules =
        policy.permissions.length + policy.prohibitions.length + policy.obligations.length;
      throw limitExceeded('expandedNodes', limits.expandedNodes, `An export of ${rules} rules`);
    }
    return {
      kind: 'resource',
      ...(type && { type: ODRL + type }),
      properties: properties.filter(([, terms]) => terms.length > 0),
    };
  };

  const constraint = (written: Constraint): Resource => {
    if (written.type !== 'atomic') {
      const items = written.operands.map(constraint);
      return resource(undefined, odrl(written.type, [{ kind: 'list', items }]));
    }
    const { operand, operator, values, unit, byReference } = written;
    const terms = values.map((value) => spell.value(value, written));
    return resource(
      undefined,
      odrl('leftOperand', [spell.name(operand, 'leftOperand')]),
      odrl('operator', [spell.name(operator, 'operator')]),
      odrl(byReference ? 'rightOperandReference' : 'rightOperand', terms),
      odrl('unit', unit === undefined ? [] : [spell.name(unit, 'thing')]),
    );
  };

  const named = (choices: readonly Named[], collection?: string): Term[] =>
    choices.map(({ name, refinements }) => {
      const position = collection ? 'thing' : 'action';
      const names = name === undefined ? [] : [spell.name(name, position)];
      if (names[0] && refinements.length === 0) return names[0];
      return resource(
        collection,
        collection ? odrl('source', names) : [`${RDF}value`, names],
        odrl('refinement', refinements.map(constraint)),
      );
    });

  const rules = (list: readonly Rule[], type: string, duties: Duties): Resource[] =>
    list.map((rule) =>
      resource(
        type,
        odrl('action', named(rule.actions)),
        odrl('target', named(rule.targets, 'AssetCollection')),
        odrl('assigner', named(rule.assigners, 'PartyCollection')),
        odrl('assignee', named(rule.assignees, 'PartyCollection')),
        ...rule.roles.map(({ role, names }): Property => [
          role,
          names.map((name) => spell.name(name, 'thing')),
        ]),
        odrl('constraint', rule.constraints.map(constraint)),
        odrl(duties, rules(rule.duties, 'Duty', 'consequence')),
      ),
    );

  const root = resource(
    'Set',
    [`${RDFS}comment`, warnings.map(({ message }) => ({ kind: 'literal', text: message }))],
    odrl('conflict', policy.conflict ? [{ kind: 'reference', iri: ODRL + policy.conflict }] : []),
    odrl('permission', rules(policy.permissions, 'Permission', 'duty')),
    odrl('prohibition', rules(policy.prohibitions, 'Prohibition', 'remedy')),
    odrl('obligation', rules(policy.obligations, 'Duty', 'consequence')),
  );
  // ODRL wants a uid. One made from the content keeps exports the same from run to run.
  const hash = sha256(JSON.stringify(root));
  return { ...root, id: `${OWN}policy:${hash}` };
}

/** Long text counts for more, since one name can be repeated in every rule. */
function weightOf(term: Term): number {
  if (term.kind === 'list') return term.items.length;
  if (term.kind === 'resource') return 1;
  return 1 + ((term.kind === 'literal' ? term.text : term.iri).length >> 7);
}

const odrl = (term: string, terms: readonly Term[]): Property => [ODRL + term, terms];
