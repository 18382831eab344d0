// No statement can be added to a policy, changed or deleted without a trace.
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { normalise } from '../../../src/engine/normalise.js';
import { OdrlError } from '../../../src/model/problem.js';
import { parseDocument } from '../../../src/odrl/graph/parse.js';
import { indexPolicies } from '../../../src/odrl/read/find-policies.js';
import { readPolicyNode } from '../../../src/odrl/read/index.js';
import { resolveKey } from '../../../src/odrl/read/keys.js';
import { arbitraryPolicies } from '../../support/arbitraries.js';
import { atom, name } from '../../support/model.js';
import { judge } from '../../support/oracle.js';
import { describeShared, sharedPath } from '../../support/shared.js';
import { FORMATS, picker, spell } from './spell.js';
import { withReading } from './support.js';

/** How many of the possible edits of one policy are tried. */
const EDITS = Number(process.env.EDITS ?? 12);
const pick = picker(13);

const PROPERTIES = `http://purl.org/dc/terms/spatial http://purl.org/dc/terms/accrualPeriodicity
  http://purl.org/dc/terms/license http://purl.org/dc/elements/1.1/rights
  http://schema.org/eligibleRegion http://www.w3.org/ns/prov#atLocation
  http://xmlns.com/foaf/0.1/age http://www.w3.org/2006/vcard/ns#title
  http://www.w3.org/ns/odrl/2/status https://w3id.org/edc/v0.0.1/ns/region
  https://w3id.org/idsa/core/pipEndpoint http://example.org/title period`.split(/\s+/);
const CLASSES = [
  'http://schema.org/Rental',
  'http://xmlns.com/foaf/0.1/Group',
  'http://example.org/Role',
];
const PARTS =
  /^(permission|prohibition|obligation|duty|remedy|consequence|action|constraint|refinement|and|or|xone|andSequence)$/;
/** They name a part, or say how a document is put together. */
const LABELS = /^(uid|type|edctype|hasPolicy)$/;
/** The last is what SKOS says of an action. */
const DESCRIPTIVE =
  /\b(title|alternative|(pref)?label|description|definition|comment|seeAlso|isDefinedBy)$|skos\/core#closeMatch/i;
const BOOKKEEPING =
  /\b(creator|publisher|issued|language|logo|terms\/source|replaces|providerId|consumerId|timestamp)$/;

const text = (value: string) => ({ type: 'literal', text: value });
const isEmpty = ({ type, id, properties }) => type === 'node' && !id && properties.size === 0;

/** The policy with its rules, actions and constraints. An action that is only named has no node. */
function partsOf(graph, policy) {
  const parts = new Set([policy]);
  for (const part of parts) {
    for (const [name, terms] of part.properties) {
      if (!PARTS.test(resolveKey(name).key)) continue;
      for (const term of terms.filter(({ type }) => type === 'node')) {
        const described = term.properties.size > 0 ? [term] : graph.descriptions.get(term.id);
        for (const node of described ?? []) parts.add(node);
      }
    }
  }
  return [...parts];
}

const valuesOf = ({ properties }) =>
  [...properties].flatMap(([name, terms]) =>
    /(target|assigne[er]|provider)$/.test(name) ? terms.map(({ id, text }) => id ?? text) : [],
  );

/** Each edit is a list of versions of one part, which must all differ. */
function editsOf(part, policy) {
  const { types, properties } = part;
  const having = (name, terms) => ({ types, properties: new Map(properties).set(name, terms) });
  const original = { types, properties };
  const added = pick(...PROPERTIES);
  const edits = [
    { name: added, versions: [original, having(added, [text('a')]), having(added, [text('b')])] },
    { name: '@type', versions: [original, { properties, types: [...types, pick(...CLASSES)] }] },
  ];
  for (const [name, terms] of properties) {
    if (
      LABELS.test(resolveKey(name).key) ||
      DESCRIPTIVE.test(name) ||
      (part === policy && BOOKKEEPING.test(name))
    )
      continue;
    for (const [at, term] of terms.entries()) {
      if (isEmpty(term)) continue;
      const changed = terms.with(at, text('urn:other'));
      // A rule may repeat the subject that its policy gives it.
      const repeats = part !== policy && valuesOf(policy).includes(term.id ?? term.text);
      for (const edited of repeats ? [changed] : [terms.toSpliced(at, 1), changed]) {
        edits.push({ name, versions: [original, having(name, edited)] });
      }
    }
  }
  return edits.map((edit) => ({ ...edit, part }));
}

async function outcomeOf(graph, node) {
  try {
    const { policy, reading } = await readPolicyNode({ ...graph }, node, withReading());
    const { meaning, termsFingerprint } = normalise(policy, reading);
    const rest = JSON.stringify([meaning.fingerprint, policy.assigners, policy.profiles]);
    return { policy, reading, termsFingerprint, rest };
  } catch (error) {
    if (error instanceof OdrlError) return undefined;
    throw error;
  }
}

/** Terms leave out what all rules are about, who offers them, and the profile. */
const OUTSIDE_TERMS = /^(target|assignee|assigner|profile|permission|prohibition|obligation)$/;

const INTERPRETED = /^http.*\/(eq|neq|lt|lteq|gt|gteq|isAnyOf|isNoneOf)$/;

/** The oracle knows neither refinements nor roles, and one uninterpreted operator. */
function forOracle(policy) {
  const flag = (content) => atom('opaque', 'isPartOf', name(JSON.stringify(content)));
  const constraint = (one) => {
    if (one.type !== 'atomic') return { ...one, operands: one.operands.map(constraint) };
    const isUnordered = /(lt|gt)(eq)?$/.test(one.operator) && one.values[0].kind === 'name';
    return INTERPRETED.test(one.operator) && !one.unit && !isUnordered ? one : flag(one);
  };
  const rules = (list) =>
    list.flatMap((one) =>
      (one.actions.length > 0 ? one.actions : [{ refinements: [] }]).map((action) => ({
        ...one,
        actions: action.name ? [action] : [],
        targets: one.targets.filter(({ name }) => name),
        assignees: one.assignees.filter(({ name }) => name),
        constraints: [
          ...[...one.constraints, ...action.refinements].map(constraint),
          ...[...one.targets, ...one.assignees, ...one.assigners]
            .flatMap(({ refinements }) => refinements)
            .concat(one.roles)
            .map(flag),
        ],
        duties: rules(one.duties),
      })),
    );
  const kinds = ['permissions', 'prohibitions', 'obligations'];
  return { ...policy, ...Object.fromEntries(kinds.map((kind) => [kind, rules(policy[kind])])) };
}

function isAccountedFor(name: string, one, other): boolean {
  if (!one || !other || one.termsFingerprint !== other.termsFingerprint) return true;
  if (OUTSIDE_TERMS.test(resolveKey(name).key) && one.rest !== other.rest) return true;
  // The oracle judges what was read, so it would call any loss in reading redundant.
  if (isDeepStrictEqual(one.policy, other.policy)) return false;
  if (!isDeepStrictEqual(one.policy.clauses, other.policy.clauses)) return false;
  return (
    judge(forOracle(one.policy), forOracle(other.policy), one.reading).relation === 'EQUIVALENT'
  );
}

async function lostIn(documents: [string, string | Buffer][]) {
  const lost: string[] = [];
  let tried = 0;
  for (const [label, document] of documents) {
    const graph = await parseDocument(document);
    for (const { node } of indexPolicies(graph).policies.slice(0, 3)) {
      if (!(await outcomeOf(graph, node))) continue;
      const edits = partsOf(graph, node).flatMap((part) => editsOf(part, node));
      for (let left = EDITS; left > 0 && edits.length > 0; left--, tried++) {
        const [{ part, name, versions }] = edits.splice(pick(...edits.keys()), 1);
        const outcomes = [];
        for (const version of versions) {
          Object.assign(part, version);
          outcomes.push(await outcomeOf(graph, node));
        }
        Object.assign(part, versions[0]);
        if (outcomes.slice(1).every((next, at) => isAccountedFor(name, outcomes[at], next)))
          continue;
        lost.push(`${label}: ${name} at ${part.path ?? part.id}`);
      }
    }
  }
  expect(tried).toBeGreaterThan(documents.length * 5);
  return lost;
}

it('loses no statement of a generated policy', async () => {
  const policies = fc.sample(arbitraryPolicies(1), { seed: 13, numRuns: 48 });
  const documents = policies.map(([policy], n) => [
    `policy ${n}`,
    spell(policy, FORMATS[n % FORMATS.length], pick),
  ]);
  expect(await lostIn(documents)).toEqual([]);
});

describeShared('the corpus', () => {
  it('loses no statement', async () => {
    const bytesOf = (file: string) => readFileSync(sharedPath(`corpus/${file}`));
    const index = JSON.parse(bytesOf('index.json').toString());
    expect(await lostIn(index.map(({ file }) => [file, bytesOf(file)]))).toEqual([]);
  });
});
