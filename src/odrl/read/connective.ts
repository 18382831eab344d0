import { ODRL } from '../../model/index.js';
import { has } from './description.js';
import { ATOM_KEYS, LOGICAL_KEYS } from './keys.js';
import { localName, quote } from './messages.js';
import { isTerm } from './name.js';
import { itemsOf, type Item, type Part, type Session } from './session.js';
import { classesOf } from './unknown.js';

const OPERAND_KEYS = ['constraint', 'leftOperand', 'rightOperand'];
const CONNECTIVES = new Map(LOGICAL_KEYS.map((key) => [key.toLowerCase(), key]));

/**
 * ODRL makes `and` and `or` keys. Drafts of ODRL 2.2 made them operators between two constraints,
 * and EDC's Java model makes them classes, as in `{"edctype": "…orconstraint", "constraints": […]}`.
 */
export function withConnectiveAsKey(session: Session, part: Part): Part {
  if (isPlainComparison(part)) return part;
  return byOperatorOrClass(session, part) ?? asWrapper(session, part) ?? part;
}

/** Nearly every constraint is one, and needs no further look. */
function isPlainComparison({ properties }: Part): boolean {
  const [operator] = properties.get('operator') ?? [];
  return operator?.type === 'node' && isTerm(operator.id ?? '', 'operator');
}

function byOperatorOrClass(session: Session, part: Part): Part | undefined {
  const operators = [...itemsOf(part, 'operator'), ...itemsOf(part, 'operand')].map(
    ({ term, prefixes }) => {
      const text = term.type === 'literal' ? term.text : (term.id ?? '');
      return session.names.resolve(text, 'thing', prefixes).name.replace(ODRL, '');
    },
  );
  const isByClass = operators.length === 0 && part.properties.has('constraint');
  const words = isByClass
    ? classesOf(session, part).map((name) => localName(name).replace(/constraint$/i, ''))
    : operators;
  const key = words.length === 1 ? CONNECTIVES.get(words[0]?.toLowerCase() ?? '') : undefined;
  if (key === undefined || has(part, key)) return undefined;

  const message = `This is read as a logical constraint with the key ${quote(key)}.`;
  session.warn('LOGICAL_CONSTRAINT_SPELLING', message, part.path);
  const used = [...OPERAND_KEYS, 'operator', 'operand', ...(isByClass ? ['type', 'edctype'] : [])];
  const properties = new Map([...part.properties].filter(([name]) => !used.includes(name)));
  properties.set(
    key,
    OPERAND_KEYS.flatMap((name) => part.properties.get(name) ?? []),
  );
  return { ...part, properties, types: isByClass ? [] : part.types };
}

/** A constraint that only holds others, under `constraint` or `operand`, means all of them. */
function asWrapper(session: Session, part: Part): Part | undefined {
  const [key, ...others] = ['constraint', ...ATOM_KEYS, ...LOGICAL_KEYS].filter((name) =>
    has(part, name),
  );
  if (others.length > 0 || (key !== 'constraint' && key !== 'operand')) return undefined;
  const items = itemsOf(part, key);
  // Under `operand`, a list of plain constraints does not say how they are joined.
  const isLogical = (item: Item) => has(session.describe(item), ...LOGICAL_KEYS);
  if (key === 'operand' && (items.length > 1 || !items.every(isLogical))) return undefined;

  const message = `A constraint that only holds a ${quote(key)} is read as what it holds.`;
  session.warn('LOGICAL_CONSTRAINT_SPELLING', message, part.path);
  const properties = new Map([...part.properties].filter(([name]) => name !== key));
  return {
    ...part,
    properties: properties.set(
      'and',
      items.map(({ term }) => term),
    ),
  };
}
