import { ODRL, type Named } from '../../model/index.js';
import { flatMap } from '../../values/index.js';
import { readConstraints } from './constraint.js';
import { has } from './description.js';
import { isClassOfAll, isGeneral } from './descriptive.js';
import { SUBJECT_KEYS } from './keys.js';
import { localName, quote } from './messages.js';
import { isTerm, nameOf } from './name.js';
import { invalid, itemsOf, type Item, type Part, type Session } from './session.js';
import { describingKeys, keepProperty, keepUnknown, shape, withoutDefinition } from './unknown.js';

const NAME_KEYS = ['value', 'action', 'type', 'uid'];
const DEFINING_KEYS = ['includedIn', 'implies'];
const ACTION_KEYS = [...NAME_KEYS, ...DEFINING_KEYS, 'refinement', 'constraint'];

export interface Actions {
  readonly actions: Named[];
  /** Targets and parties that were written inside the action and belong to its rule. */
  readonly lifted: ReadonlyMap<string, readonly Item[]>;
}

export function readActions(session: Session, rule: Part): Actions {
  const items = itemsOf(rule, 'action');
  const lifted = new Map<string, readonly Item[]>();
  const actions = flatMap(items, (item) => {
    const part = describeAction(session, item);
    // With several actions, or with the same key on the rule, it is unclear what a role is for.
    const roles =
      items.length > 1 ? [] : SUBJECT_KEYS.filter((key) => has(part, key) && !has(rule, key));
    for (const key of roles) {
      const message = `${quote(key)} stands inside the action. It is read as part of the rule.`;
      session.warn('MISPLACED_PROPERTY', message, part.path);
      lifted.set(key, itemsOf(part, key));
    }
    return readAction(session, item, part, roles);
  });
  return { actions, lifted };
}

function describeAction(session: Session, item: Item): Part {
  const part = session.describe(item);
  if (part.properties.size + part.types.length === 0) return part;
  const { name } = session.names.resolve(part.id ?? '', 'action', item.prefixes);
  return isTerm(name, 'action') ? session.describe(item, true) : part;
}

function readAction(session: Session, item: Item, part: Part, lifted: readonly string[]): Named[] {
  if (part.properties.size === 0 && part.types.length === 0) {
    const name = nameOf(session, item, 'action');
    if (name === undefined) throw invalid('The action is empty.', item.path);
    return [{ name, refinements: [] }];
  }
  session.reportKeys(part);
  return session.within(part, 'action', () => {
    const { named, rest } = identify(session, item, part);
    const refinements = [
      ...readConstraints(session, part, 'refinement', 'constraint'),
      ...keepUnknown(session, rest, shape([...ACTION_KEYS, ...lifted], 'Action')),
    ];
    if (named.length > 0) {
      return named.map((one) => ({ ...one, refinements: [...one.refinements, ...refinements] }));
    }
    const isCalled = describingKeys(part).some((key) => localName(key) === 'name');
    if (refinements.length === 0 && !isCalled) {
      throw invalid('This action does not say which it is.', part.path);
    }
    // With no name to go by, its label or the action that includes it tells it from others.
    const description = [...describingKeys(part), ...DEFINING_KEYS.filter((key) => has(part, key))];
    const described = description.map((key) => keepProperty(session, part, key));
    return [{ refinements: [...refinements, ...described] }];
  });
}

/**
 * An action is named by its `rdf:value`, a nested `action`, EDC's `type`, its own id or its class,
 * in that order. `rest` is the part without the class that was used.
 */
function identify(session: Session, item: Item, part: Part): { named: Named[]; rest: Part } {
  const read = (inner: Item): Named[] =>
    inner.term.type === 'node' && inner.term.id !== undefined && inner.term.id === part.id
      ? [{ name: nameOf(session, inner, 'action') ?? inner.term.id, refinements: [] }]
      : readAction(session, inner, describeAction(session, inner), []);
  const untyped = {
    ...part,
    properties: new Map([...part.properties].filter(([key]) => key !== 'type')),
  };

  const inner = [...itemsOf(part, 'value'), ...itemsOf(part, 'action')];
  if (inner.length > 0) {
    if (has(part, 'action')) {
      session.warn(
        'ACTION_SPELLING',
        'An "action" inside an action is read as its rdf:value.',
        part.path,
      );
    }
    return { named: flatMap(inner, read), rest: part };
  }

  const types = itemsOf(part, 'type').filter(
    ({ term }) => !isActionClass(term.type === 'literal' ? term.text : (term.id ?? '')),
  );
  if (types.length > 0) {
    session.warn('ACTION_SPELLING', 'The "type" of an action is read as the action.', part.path);
    return { named: flatMap(types, read), rest: untyped };
  }

  const [uid] = itemsOf(part, 'uid');
  const name = nameOf(session, uid ?? item, 'action');
  if (name !== undefined) {
    return {
      named: [{ name, refinements: [] }],
      rest: withoutDefinition(part, isTerm(name, 'action')),
    };
  }

  const [type, ...others] = part.types.filter(
    (one) => !isActionClass(one) && !isGeneral(one) && !isClassOfAll(one),
  );
  if (type === undefined || others.length > 0) return { named: [], rest: part };
  session.warn('ACTION_SPELLING', 'The "type" of an action is read as the action.', part.path);
  const named = read({ ...item, term: { type: 'literal', text: type } });
  return { named, rest: { ...part, types: part.types.filter((one) => one !== type) } };
}

function isActionClass(name: string): boolean {
  return name === `${ODRL}Action` || localName(name) === 'Action';
}
