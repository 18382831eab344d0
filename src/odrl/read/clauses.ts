import type { Clause } from '../../model/index.js';
import { words } from '../contexts/odrl-terms.js';
import { DCAT, IDS, RDF } from '../contexts/prefixes.js';
import type { Term } from '../graph/graph.js';
import { contentOfClause } from './content.js';
import { has } from './description.js';
import { bareWord, isClassOfAll, isGeneral } from './descriptive.js';
import { localName, quote } from './messages.js';
import { pathTo, type Part, type Session } from './session.js';
import { classesOf, suggestKey } from './unknown.js';

/** In lower case: ODRL's, and what connectors call them. */
const POLICY_CLASSES = new Set(
  words(`policy set offer agreement privacy request ticket assertion
    contract contractoffer contractagreement policydefinition dataspaceconnector:policy`),
);

/** What the policy says under `keys`, and the classes that a profile gives it. */
export function readClauses(session: Session, part: Part, keys: readonly string[]): Clause[] {
  // A dataset may share its id with its offer.
  const isDataset = has(part, 'hasPolicy') || part.types.includes(`${DCAT}Dataset`);
  const isOfDataset = (name: string) => isDataset && name.startsWith(DCAT);
  const clauses: Clause[] = [];
  for (const key of keys) {
    if (isOfDataset(key) || (bareWord(key) && part.properties.get(key)?.every(isEmptyObject)))
      continue;
    report(session, part, key);
    const property = session.names.resolve(key, 'thing').name;
    clauses.push({ property, content: contentOfClause(session, part, key) });
  }
  for (const name of classesOf(session, part)) {
    if (isPolicyClass(name) || isOfDataset(name)) continue;
    const content = JSON.stringify(session.names.resolve(name, 'thing').name);
    clauses.push({ property: `${RDF}type`, content });
  }
  return clauses;
}

function isPolicyClass(name: string): boolean {
  const word = (bareWord(name) ?? name).toLowerCase();
  const isOfIds = name.startsWith(IDS) && /(Contract|Offer|Agreement|Request|Policy)$/.test(name);
  return POLICY_CLASSES.has(word) || isOfIds || isClassOfAll(name);
}

/** Connectors write `"extensibleProperties": {}`. */
const isEmptyObject = (term: Term): boolean =>
  term.type === 'node' && term.id === undefined && term.properties.size + term.types.length === 0;

function report(session: Session, part: Part, key: string): void {
  if (localName(key) === 'isReplacedBy') {
    const message = 'The policy says that another one has replaced it.';
    session.warn('POLICY_REPLACED', message, pathTo(part, key));
  } else if (!isGeneral(key)) {
    const message = `${quote(key)} on the policy is kept as a clause: it counts in the terms, but not in what is permitted.`;
    session.warn('CLAUSE_KEPT', message + suggestKey(key), pathTo(part, key));
  }
}
