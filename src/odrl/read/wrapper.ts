import { isBlank } from './description.js';
import { isClassOfAll } from './descriptive.js';
import { localName } from './messages.js';
import { itemsOf, type Item, type Session } from './session.js';

/** What an object such as `{"value": 5, "type": "xsd:integer"}` holds. */
export interface Wrapper {
  readonly items: readonly Item[];
  /** Its class, where that says more than that it is a value. */
  readonly datatype: string | undefined;
}

const PLAIN_CLASS =
  /^(LiteralExpression|RdfResource|(Left|Right)Operand|Operator|(Asset|Party)(Collection)?)$/i;

/** The content of a nameless node that has values, at most one class, and nothing else. */
export function wrapperOf(session: Session, item: Item): Wrapper | undefined {
  if (item.term.type === 'literal' || !isBlank(item.term.id)) return undefined;
  const part = session.describe(item);
  const [key, ...otherKeys] = [...part.properties.keys()].filter((one) => one !== 'edctype');
  if (otherKeys.length > 0 || (key !== 'value' && key !== 'uid')) return undefined;
  const items = itemsOf(part, key);
  // The class of something that has a uid only describes it.
  const [datatype, ...otherClasses] = part.types.filter(
    (type) => key === 'value' && !PLAIN_CLASS.test(localName(type)) && !isClassOfAll(type),
  );
  const isOne = items.length === 1 || (items.length > 1 && key === 'value');
  return isOne && otherClasses.length === 0 ? { items, datatype } : undefined;
}
