import { ODRL, OWN, type Named } from '../../model/index.js';
import { DCAT } from '../contexts/prefixes.js';
import { readConstraints } from './constraint.js';
import { contentOfNode } from './content.js';
import { has, isAbsolute, type Description } from './description.js';
import { isPolicy } from './find-policies.js';
import { ATOM_KEYS, LOGICAL_KEYS, soundsLikeRules } from './keys.js';
import { localName, quote } from './messages.js';
import { nameOf, wrappedNameOf } from './name.js';
import { itemsOf, type Item, type Part, type Session } from './session.js';
import { keepProperty, keepUnknown, shape, statement, unknownKeys } from './unknown.js';

const ENTITY = shape(
  ['source', 'value', 'refinement', 'constraint', 'hasPolicy', 'assigneeOf', 'assignerOf'],
  'Asset AssetCollection Party PartyCollection',
);

/** An asset or party: one `Named` for each name that it goes by. */
export function readEntity(session: Session, item: Item): Named[] {
  const part = session.describe(item);
  const named = readNamed(session, item, part);
  if (!has(part, 'source') && !isCollection(part)) return named;
  reportCollection(session, named, part.path);
  return named.map((one) => ({ ...one, isCollection: true }));
}

function readNamed(session: Session, item: Item, part: Part): Named[] {
  // A dataset may share its id with its offer, whose constraints are not the dataset's.
  const refinementKeys = isPolicy(part) ? ['refinement'] : ['refinement', 'constraint'];
  const isRefined = has(part, ...refinementKeys, 'leftOperand', 'operator', ...LOGICAL_KEYS);
  const own = ownNamesOf(session, item, part, isRefined);
  const hasSource = has(part, 'source');

  if (!isRefined && own.length === 0 && !hasSource) return [byDescription(session, item, part)];
  // A name such as `#members` does not say which collection it is; its description does.
  const isLocal = (hasSource || isCollection(part)) && !own.every(isAbsolute);
  if (!isRefined && own.length > 0 && !isLocal) {
    const refinements = narrowingKeys(session, part).map((key) => keepProperty(session, part, key));
    return own.map((name) => ({ name, refinements }));
  }
  const bySource = hasSource && (isRefined || own.length === 0);
  const names = bySource ? namesUnder(session, part, 'source') : own;
  session.reportKeys(part);
  const refinements = session.within(part, 'collection', () => [
    ...readConstraints(session, part, ...refinementKeys),
    ...keepUnknown(
      session,
      { ...part, types: part.types.filter((type) => type !== `${DCAT}Dataset`) },
      ENTITY,
    ),
    ...(hasSource && !bySource ? [keepProperty(session, part, 'source')] : []),
  ]);
  return names.length > 0 ? names.map((name) => ({ name, refinements })) : [{ refinements }];
}

/** The name of a party in a role that cannot be refined. One that says more is named by that. */
export function readRoleName(session: Session, item: Item): string[] {
  return readEntity(session, item).map(({ name, refinements }) =>
    name !== undefined && refinements.length === 0 ? name : contentOfNode(session, item),
  );
}

function namesUnder(session: Session, part: Part, key: string): string[] {
  return itemsOf(part, key).map(
    (inner) => wrappedNameOf(session, inner, 'thing') ?? contentOfNode(session, inner),
  );
}

function ownNamesOf(session: Session, item: Item, part: Part, isRefined: boolean): string[] {
  const under = (key: string) => namesUnder(session, part, key);
  const own = nameOf(session, item, 'thing');
  if (has(part, 'value') && (isRefined || own === undefined)) return under('value');
  // An id such as `<#party>` is local to its document; the `odrl:uid` says who it is.
  const isDeclared =
    has(part, 'uid') && !isPolicy(part) && part.respelt.every(([, key]) => key !== 'uid');
  return own === undefined || isDeclared ? [...new Set(under('uid'))] : [own];
}

/**
 * A name identifies an asset or party, so what else is said about it does not count, unless it is
 * a condition: a profile's constraint, a misspelt refinement, a duty, or the scope of ODRL 2.1.
 */
function narrowingKeys(session: Session, part: Part): string[] {
  if (isPolicy(part)) return [];
  const isConstraint = (item: Item) =>
    item.term.type === 'node' && has(session.describe(item), ...ATOM_KEYS, ...LOGICAL_KEYS);
  return unknownKeys(part, ENTITY).filter(
    (key) =>
      key === `${ODRL}scope` || soundsLikeRules(key) || itemsOf(part, key).some(isConstraint),
  );
}

/** "The party called Alice" has no IRI, yet it is not just anyone. */
function byDescription(session: Session, item: Item, part: Part): Named {
  const saysNothing =
    !has(part, ...part.properties.keys()) &&
    part.types.every((type) => ENTITY.classes.has(localName(type).toLowerCase()));
  if (saysNothing) return { refinements: [] };
  const message =
    'This asset or party has no name. Its description is kept as an uninterpreted constraint.';
  session.warn('UNKNOWN_PROPERTY', message, part.path);
  return { refinements: [statement(`${OWN}description`, contentOfNode(session, item))] };
}

export function isCollection({ types }: Pick<Description, 'types'>): boolean {
  return types.some((type) => /(Asset|Party)Collection$/.test(type));
}

function reportCollection(session: Session, named: readonly Named[], path: string): void {
  for (const { name } of named) {
    if (name === undefined || session.knowsMembers(name)) continue;
    const message = `The members of the collection ${quote(name)} are not known, so it is compared by name only. A vocabulary can list them.`;
    session.warn('COLLECTION_MEMBERS_UNKNOWN', message, path);
  }
}
