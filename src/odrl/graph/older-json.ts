import { ODRL, type Problem } from '../../model/index.js';
import { expandPrefix } from '../contexts/prefixes.js';
import { resolveKey } from '../read/keys.js';
import { excerpt } from '../syntax/decode.js';
import { currentDatatype, currentName, listOfIris } from '../syntax/older-names.js';
import { NO_TYPES, reference, type DraftNode } from './draft.js';
import type { Graph, GraphNode, Term } from './graph.js';

/** The keys of ODRL 2.0 and 2.1 that are more than a plural or another letter case of today's. */
const RENAMED = new Map(
  Object.entries({
    policyid: 'uid',
    policytype: 'type',
    policyprofile: 'profile',
    inheritallowed: 'inheritAllowed',
    inheritrelation: 'inheritRelation',
    rightoperanddatatype: 'dataType',
    rightoperandunit: 'unit',
  }).flatMap(([old, word]) => [[old, word] as const, [ODRL + old, word] as const]),
);
const SCOPE = '_scope';
const UNDEFINED = `${ODRL}undefined`;

/** Gives what is written in the JSON of ODRL 2.0 and 2.1 the terms of ODRL 2.2, in place. */
export function upgradeOlderJson(graph: Graph): Problem[] {
  const warnings = new Map<string, Problem>();
  const pending = graph.roots.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    let isOlder = false;
    for (const [key, terms] of node.properties) {
      isOlder ||=
        RENAMED.has(key) || key === 'rightoperand' || key === UNDEFINED || key.endsWith(SCOPE);
      for (const term of terms)
        if (term.type === 'node' && term.properties.size > 0) pending.push(term);
    }
    if (!isOlder) continue;
    for (const [key, terms] of [...node.properties]) {
      const word = upgrade(node as DraftNode, key, terms);
      if (word === undefined || warnings.has(key) || warnings.size >= 20) continue;
      const message = `The key "${excerpt(key)}" is read as "${word}", as in ODRL 2.1.`;
      warnings.set(key, {
        code: 'KEY_SPELLING',
        message,
        ...(node.path ? { path: node.path } : {}),
      });
    }
  }
  return [...warnings.values()];
}

/** Gives the word that the key is read as, if it was renamed. */
function upgrade(node: DraftNode, key: string, terms: readonly Term[]): string | undefined {
  const { properties, prefixes } = node;
  const nameOf = (term: Term): string | undefined =>
    term.type === 'literal' ? expandPrefix(term.text.trim(), prefixes) : term.id;
  const renamed = (rename: (name: string) => string): Term[] =>
    terms.map((term) =>
      term.type === 'literal' ? reference(rename(nameOf(term) ?? ''), prefixes) : term,
    );

  if (key.endsWith(SCOPE)) return moveScope(node, key, renamed(currentName));
  if (key === UNDEFINED) {
    properties.set(
      key,
      renamed((name) => name.replace(/^(?=(support|ignore|invalid)$)/, ODRL)),
    );
  } else if (key === 'rightoperand') {
    const split = (term: Term): Term[] =>
      (term.type === 'literal' && listOfIris(term.text)?.map((text) => ({ ...term, text }))) || [
        term,
      ];
    properties.set(key, terms.flatMap(split));
  }
  const word = RENAMED.get(key);
  if (word === undefined) return undefined;
  if (word === 'type') {
    if (terms.some((term) => term.type === 'node' && term.properties.size > 0)) return undefined;
    node.types = [...node.types, ...terms.flatMap((term) => nameOf(term) ?? []).map(currentName)];
  } else {
    const values = word === 'dataType' ? renamed(currentDatatype) : terms;
    properties.set(ODRL + word, [...(properties.get(ODRL + word) ?? []), ...values]);
  }
  properties.delete(key);
  return word;
}

/** `assignee_scope` is the `scope` of the assignee, in this rule alone. */
function moveScope(node: DraftNode, key: string, scopes: readonly Term[]): string | undefined {
  const role = resolveKey(key.slice(0, -SCOPE.length)).key;
  if (!/^(target|output|assigne[er]|\w+[Pp]arty)$/.test(role)) return undefined;
  const [name, terms] =
    [...node.properties].find(([other]) => resolveKey(other).key === role) ?? [];
  const isName = (term: Term): boolean => term.type === 'literal' || term.properties.size === 0;
  if (name === undefined || !terms?.length || !terms.every(isName)) return undefined;
  const scoped = (term: Term): GraphNode => ({
    type: 'node',
    types: NO_TYPES,
    prefixes: node.prefixes,
    properties: new Map([
      [`${ODRL}uid`, [term]],
      [`${ODRL}scope`, scopes],
    ]),
  });
  node.properties.set(name, terms.map(scoped));
  node.properties.delete(key);
  return 'scope';
}
