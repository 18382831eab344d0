import type { Named } from '../../model/policy.js';
import { OWN } from '../../model/vocabulary.js';
import { readConstraints } from './constraint.js';
import { contentOfNode } from './content.js';
import { has, type Description } from './description.js';
import { isPolicy } from './find-policies.js';
import { LOGICAL_KEYS } from './keys.js';
import { localName, quote } from './messages.js';
import { nameOf, wrappedNameOf } from './name.js';
import { itemsOf, type Item, type Part, type Session } from './session.js';
import { keepUnknown, shape, statement } from './unknown.js';

const ENTITY = shape(
  ['source', 'value', 'refinement', 'constraint', 'hasPolicy', 'assigneeOf', 'assignerOf'],
  'Asset AssetCollection Party PartyCollection',
);

/** An asset or party: one `Named` for each name that it goes by. */
export function readEntity(session: Session, item: Item): Named[] {
  const part = session.describe(item);
  // A dataset may share its id with its offer, whose constraints are not the dataset's.
  const refinementKeys = isPolicy(part) ? ['refinement'] : ['refinement', 'constraint'];
  const isRefined = has(part, ...refinementKeys, 'leftOperand', 'operator', ...LOGICAL_KEYS);
  const names = namesOf(session, item, part, isRefined);
  if (has(part, 'source') || isCollection(part)) reportCollection(session, names, part.path);

  if (!isRefined) {
    if (names.length > 0 && !has(part, 'source'))
      return names.map((name) => ({ name, refinements: [] }));
    if (names.length === 0) return [byDescription(session, item, part)];
  }
  session.reportKeys(part);
  const refinements = session.within(part, 'collection', () => [
    ...readConstraints(session, part, ...refinementKeys),
    // The class of something that has a name only describes it.
    ...keepUnknown(session, names.length > 0 ? { ...part, types: [] } : part, ENTITY),
  ]);
  return names.length > 0 ? names.map((name) => ({ name, refinements })) : [{ refinements }];
}

/** The name of a party in a role that cannot be refined. One that says more is named by that. */
export function readRoleName(session: Session, item: Item): string[] {
  return readEntity(session, item).map(({ name, refinements }) =>
    name !== undefined && refinements.length === 0 ? name : contentOfNode(session, item),
  );
}

function namesOf(session: Session, item: Item, part: Part, isRefined: boolean): string[] {
  const under = (key: string): string[] =>
    itemsOf(part, key).map(
      (inner) => wrappedNameOf(session, inner, 'thing') ?? contentOfNode(session, inner),
    );
  if (has(part, 'source')) return under('source');
  const own = nameOf(session, item, 'thing');
  if (has(part, 'value') && (isRefined || own === undefined)) return under('value');
  return own === undefined ? under('uid') : [own];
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

function isCollection({ types }: Description): boolean {
  return types.some((type) => /(Asset|Party)Collection$/.test(type));
}

function reportCollection(session: Session, names: readonly string[], path: string): void {
  for (const name of names) {
    const message = `The members of the collection ${quote(name)} are not known, so it is compared by name only.`;
    session.warn('COLLECTION_MEMBERS_UNKNOWN', message, path);
  }
}
