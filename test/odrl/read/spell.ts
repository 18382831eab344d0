// Writes a policy in any format with random spellings. It shares no code with the exports.
import type { Constraint, Named, Policy, Rule } from '../../../src/model/policy.js';
import type { Value } from '../../../src/values/value.js';

const ODRL = 'http://www.w3.org/ns/odrl/2/';
const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const XSD = 'http://www.w3.org/2001/XMLSchema#';
const EX = 'http://example.org/';

export const FORMATS = ['JSON_LD', 'TURTLE', 'TRIG', 'N_TRIPLES', 'N_QUADS', 'RDF_XML'] as const;

export type Pick = <T>(...choices: T[]) => T;

export function picker(seed: number): Pick {
  let state = (Math.abs(seed) % 2_147_483_646) + 1;
  return (...choices) =>
    choices[((state = (state * 48_271) % 2_147_483_647) >> 4) % choices.length]!;
}

type Tree = { iri: string } | { text: string; type?: string } | Node;
/** A key is a word of ODRL or a full IRI. */
type Node = { type?: string; fields: [string, Tree[]][] };

const OPERATORS: Record<string, string[]> = {
  eq: ['EQ', 'equals'],
  neq: ['odrl:neg', 'NEQ'],
  lteq: ['leq', 'lte'],
  gteq: ['geq', 'gte', 'idsc:GTEQ'],
  isAnyOf: ['in', 'anyOf'],
};

function toTree(policy: Policy, pick: Pick): Node {
  const word = (iri: string, ...others: string[]): Tree => {
    if (!iri.startsWith(ODRL)) return pick<Tree>({ iri }, { text: iri });
    const local = iri.slice(ODRL.length);
    return pick<Tree>(
      { iri },
      { text: pick(iri, local, ` ${local} `, `odrl:${local}`, ...others) },
    );
  };
  const node = (type: string, fields: Node['fields']): Node => ({
    type: pick(type, undefined),
    fields: [
      ...pick(fields, fields.toReversed()),
      ...pick<Node['fields']>([], [['http://purl.org/dc/terms/title', [{ text: 'A <title>' }]]]),
    ],
  });

  const value = (one: Value, due: boolean): Tree => {
    if (one.kind === 'name') return one.text.includes(':') ? word(one.text) : { text: one.text };
    if (one.kind === 'number') {
      const plain = due ? [one.at, one.at.replace('.', ',')] : one.at.includes('.') ? [] : [one.at];
      return pick<Tree>(
        { text: one.at, type: 'decimal' },
        { text: `${one.at}e0`, type: 'double' },
        ...plain.map((text) => ({ text })),
      );
    }
    if (one.kind === 'duration') {
      return {
        text: pick(`PT${one.at}S`, one.at === '3600' ? 'PT1H' : 'P1M'),
        type: pick('duration', undefined),
      };
    }
    const iso = new Date(Number(one.at) * 1000).toISOString();
    const [year, month, day] = iso.slice(0, 10).split('-');
    const date = pick(
      `${year}-${month}-${day}`,
      `${year}/${month}/${day}`,
      `${day}.${month}.${year}`,
      `${day} Jan ${year}`,
    );
    if (one.kind === 'day') return { text: date, type: pick('date', undefined) };
    return {
      text: pick(iso, `${date} 00:00`, `${iso.slice(0, 11)}01:00+01:00`),
      type: pick('dateTime', 'datetime', undefined),
    };
  };

  const constraint = (one: Constraint): Node => {
    if (one.type !== 'atomic')
      return node('LogicalConstraint', [[one.type, one.operands.map(constraint)]]);
    const local = one.operator.slice(ODRL.length);
    const operator: [string, Tree[]] = [
      pick('operator', 'operator', 'operand'),
      [word(one.operator, ...(OPERATORS[local] ?? []))],
    ];
    const isList = local.endsWith('Of');
    const due = /^[lg]t/.test(local) || (one.operand.endsWith('count') && !isList);
    let values = one.values.map((each) => value(each, due));
    if (
      isList &&
      one.values.every(({ kind }) => kind === 'name') &&
      values.length > 1 &&
      pick(true, false)
    ) {
      values = [
        { text: one.values.map((each) => (each as { text: string }).text).join(pick(',', ', ')) },
      ];
    }
    if (/count|dateTime|purpose/.test(one.operand) && pick(true, false, false)) {
      return node('Constraint', [[one.operand, values], operator]);
    }
    const atom = node('Constraint', [
      ['leftOperand', [word(one.operand)]],
      operator,
      ['rightOperand', values],
    ]);
    return pick(atom, atom, { fields: [[pick('and', 'or'), [atom]]] });
  };

  const action = ({ name = '' }: Named): Tree => {
    const plain = word(name, name.slice(ODRL.length).toUpperCase());
    return pick<Tree>(plain, plain, { fields: [[pick(`${RDF}value`, 'type', 'action'), [plain]]] });
  };
  const entity =
    (type: string) =>
    ({ name = '', isCollection }: Named): Tree =>
      isCollection ? { type, fields: [['source', [word(name)]]] } : word(name);
  const rule =
    (type: string, dutyKey: string) =>
    (one: Rule): Node =>
      node(type, [
        ['action', one.actions.map(action)],
        ['target', one.targets.map(entity('AssetCollection'))],
        ['assignee', one.assignees.map(entity('PartyCollection'))],
        ['constraint', one.constraints.map(constraint)],
        [dutyKey, one.duties.map(rule('Duty', 'consequence'))],
      ]);
  const root = node('Set', [
    ['permission', policy.permissions.map(rule('Permission', 'duty'))],
    ['prohibition', policy.prohibitions.map(rule('Prohibition', 'remedy'))],
    [pick('obligation', 'duty'), policy.obligations.map(rule('Duty', 'consequence'))],
    ['conflict', policy.conflict ? [word(ODRL + policy.conflict)] : []],
  ]);
  return { ...root, type: pick('Set', 'Offer', 'Policy') };
}

const isLogical = (key: string) => ['and', 'or', 'xone'].includes(key);
const iriOf = (key: string) => (key.includes(':') ? key : ODRL + key);

function toJson(root: Node, pick: Pick): object {
  const prefix = pick('', '', 'odrl:', ODRL);
  const write = (tree: Tree): unknown => {
    if ('iri' in tree) return { '@id': pick(tree.iri, tree.iri.replace(ODRL, 'odrl:')) };
    if ('text' in tree) {
      if (tree.type === 'decimal' && pick(true, false)) return Number(tree.text);
      if (tree.type) return { '@value': tree.text, '@type': pick('xsd:', XSD) + tree.type };
      return tree.text.includes(',')
        ? tree.text
        : pick<unknown>(tree.text, { '@value': tree.text });
    }
    const entries = tree.fields.map(([key, trees]) => {
      const values = trees.map(write);
      const single =
        values.length === 1 && (key === 'rightOperand' || key.includes(':') || pick(true, false));
      const name = key.includes(':') ? key : (key === 'type' ? 'odrl:' : prefix) + key;
      return [
        name,
        single ? values[0] : isLogical(key) ? pick<unknown>(values, { '@list': values }) : values,
      ];
    });
    return { ...(tree.type && { '@type': prefix + tree.type }), ...Object.fromEntries(entries) };
  };
  const context = pick<unknown>(
    'http://www.w3.org/ns/odrl.jsonld',
    'https://w3id.org/dspace/2025/1/context.jsonld',
    { '@vocab': 'https://w3id.org/edc/v0.0.1/ns/', odrl: ODRL },
    { '@vocab': 'http://www.w3.org/ns/odrl.jsonld' },
    {},
    undefined,
  );
  const policy = write(root) as object;
  const wrapped = pick<object>(policy, { '@id': 'definition', policy }, { offer: { policy } });
  return { ...(context !== undefined && { '@context': context }), ...wrapped };
}

function toTriples(root: Node, pick: Pick): string[][] {
  const triples: string[][] = [];
  let count = 0;
  const write = (tree: Tree): string => {
    if ('iri' in tree) return `<${tree.iri}>`;
    if ('text' in tree)
      return JSON.stringify(tree.text) + (tree.type ? `^^<${XSD}${tree.type}>` : '');
    const isAction = tree.fields.length === 1 && !isLogical(tree.fields[0]![0]);
    const id = isAction || pick(true, false) ? `_:b${count++}` : `<${EX}node${count++}>`;
    if (tree.type) triples.push([id, `<${RDF}type>`, `<${ODRL}${tree.type}>`]);
    for (const [key, trees] of tree.fields) {
      const values = trees.map(write);
      for (const one of isLogical(key) && pick(true, false) ? [list(values)] : values) {
        triples.push([id, `<${iriOf(key)}>`, one]);
      }
    }
    return id;
  };
  const list = (values: string[]) =>
    values.reduceRight((rest, first) => {
      const cell = `_:b${count++}`;
      triples.push([cell, `<${RDF}first>`, first], [cell, `<${RDF}rest>`, rest]);
      return cell;
    }, `<${RDF}nil>`);
  write(root);
  return pick(triples, triples.toReversed());
}

function toXml(tree: Node): string {
  const fields = tree.fields.flatMap(([key, trees]) => {
    const [, namespace, tag] = /^(.*[/#])(\w+)$/.exec(iriOf(key))!;
    return trees.map((one) => {
      const open = `<p:${tag} xmlns:p="${namespace}"`;
      if ('iri' in one) return `${open} rdf:resource="${one.iri}"/>`;
      if ('fields' in one) return `${open}>${toXml(one)}</p:${tag}>`;
      const datatype = one.type ? ` rdf:datatype="${XSD}${one.type}"` : '';
      return `${open}${datatype}>${one.text.replaceAll('<', '&lt;')}</p:${tag}>`;
    });
  });
  const tag = tree.type ? `odrl:${tree.type}` : 'rdf:Description';
  return `<${tag}>\n${fields.join('\n')}</${tag}>`;
}

export function spell(policy: Policy, format: (typeof FORMATS)[number], pick: Pick): string {
  const tree = toTree(policy, pick);
  if (format === 'JSON_LD') return JSON.stringify(toJson(tree, pick));
  if (format === 'RDF_XML')
    return `<rdf:RDF xmlns:rdf="${RDF}" xmlns:odrl="${ODRL}">${toXml(tree)}</rdf:RDF>`;
  const graph = format === 'N_QUADS' ? ` <${EX}graph>` : '';
  const lines = toTriples(tree, pick)
    .map((triple) => `${triple.join(' ')}${graph} .`)
    .join('\n');
  if (format.startsWith('N_')) return lines;
  const body = lines.replace(/<http:\/\/www\.w3\.org\/ns\/odrl\/2\/(\w+)>/g, 'o:$1');
  return `@prefix o: <${ODRL}> .\n${format === 'TRIG' ? `<${EX}graph> {\n${body}\n}` : body}`;
}
