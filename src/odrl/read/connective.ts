import { ODRL } from '../../model/vocabulary.js';
import { has } from './description.js';
import { LOGICAL_KEYS } from './keys.js';
import { localName, quote } from './messages.js';
import { itemsOf, type Part, type Session } from './session.js';
import { classesOf } from './unknown.js';

const OPERAND_KEYS = ['constraint', 'leftOperand', 'rightOperand'];
const CONNECTIVES = new Map(LOGICAL_KEYS.map((key) => [key.toLowerCase(), key]));

/**
 * ODRL makes `and` and `or` keys. Drafts of ODRL 2.2 made them operators between two constraints,
 * and EDC's Java model makes them classes, as in `{"edctype": "…orconstraint", "constraints": […]}`.
 */
export function withConnectiveAsKey(session: Session, part: Part): Part {
  const operators = [...itemsOf(part, 'operator'), ...itemsOf(part, 'operand')].map(
    ({ term, prefixes }) => {
      const text = term.type === 'literal' ? term.text : (term.id ?? '');
      return session.names.resolve(text, 'thing', prefixes).name.replace(ODRL, '');
    },
  );
  const isByClass = operators.length === 0 && part.properties.has('constraint');
  const words = isByClass
    ? classesOf(part).map((name) => localName(name).replace(/constraint$/i, ''))
    : operators;
  const key = words.length === 1 ? CONNECTIVES.get(words[0]?.toLowerCase() ?? '') : undefined;
  if (key === undefined || has(part, key)) return part;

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
