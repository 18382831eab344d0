import { ODRL, OdrlError, XSD } from '../../model/index.js';
import { sha256, toLiteral } from '../../values/index.js';
import { has, isAbsolute, isBlank } from './description.js';
import { isDescriptive } from './descriptive.js';
import { isPolicy } from './find-policies.js';
import { ATOM_KEYS, LOGICAL_KEYS } from './keys.js';
import type { Position } from './names.js';
import { itemsOf, type Item, type Part, type Session } from './session.js';
import { readValue } from './value.js';

const LONGEST_CONTENT = 400;
const SHOWN = 80;
const IMPLIED_CLASSES = [`${ODRL}Constraint`, `${ODRL}LogicalConstraint`];

/**
 * A text that stands for what a property holds: the same in every format, under any prefixes, key
 * order or blank-node labels, and different when the content differs.
 */
export function contentOf(session: Session, part: Part, key: string): string {
  return new Content(session).ofProperty(part, key);
}

/** A clause may point at anything, so it takes in one named thing and only names the next. */
export function contentOfClause(session: Session, part: Part, key: string): string {
  return new Content(session, 1).ofProperty(part, key);
}

/** The same for a whole node. */
export function contentOfNode(session: Session, item: Item): string {
  return new Content(session).ofItem(item, 'thing');
}

class Content {
  /** The depth at which each node on the way down was entered. */
  private readonly entered = new Map<Part['properties'], number>();

  constructor(
    private readonly session: Session,
    /** How many more references to things with an absolute IRI are followed on the way down. */
    private references = Infinity,
  ) {}

  ofProperty(part: Part, key: string): string {
    const items = itemsOf(part, key);
    const position =
      key === 'action' || key === 'leftOperand' || key === 'operator' ? key : 'thing';
    const texts = items.map((item) => this.ofItem(item, position));
    // Order counts only where it was certainly meant: a JSON array is usually just a set.
    const inList = items.some(({ term }) => 'ordered' in term);
    if (key !== 'andSequence' && !inList) texts.sort();
    return shorten(texts.length === 1 ? texts.join('') : `[${texts.join(', ')}]`);
  }

  ofItem(item: Item, position: Position): string {
    const { session } = this;
    const { term } = item;
    const part = session.describe(item);
    const described = part.properties.size > 0 || (part.types.length > 0 && isBlank(part.id));
    const inPlace = term.type === 'node' && term.properties.size > 0;
    const isReference = !inPlace && !isBlank(part.id);
    const cost = Number(isReference && isAbsolute(part.id));
    const onlyMentioned =
      isReference && (isPolicy(part) || !saysMore(part) || cost > this.references);
    if (!described || onlyMentioned) return this.ofName(item, position);

    const depth = this.entered.get(part.properties);
    if (depth !== undefined) return `^${this.entered.size - depth}`;
    if (session.isOpen(part)) return isBlank(part.id) ? '^' : this.ofName(item, position);
    this.entered.set(part.properties, this.entered.size);
    this.references -= cost;
    const fields = session.within(part, 'property', () => this.fieldsOf(part));
    this.references += cost;
    this.entered.delete(part.properties);

    // The id of a rule or constraint is a label; that of anything else is what it is.
    const isLabel = isBlank(part.id) || has(part, 'action', ...ATOM_KEYS, ...LOGICAL_KEYS);
    if (!isLabel) fields.unshift(`@id: ${this.ofName(item, position)}`);
    return shorten(`{${fields.join(', ')}}`);
  }

  private fieldsOf(part: Part): string[] {
    const name = (text: string) => JSON.stringify(this.session.names.resolve(text, 'thing').name);
    const keys = [...part.properties.keys()].filter((key) => has(part, key));
    return [
      ...part.types
        .filter((type) => !IMPLIED_CLASSES.includes(type))
        .map((type) => `@type: ${name(type)}`),
      ...keys.map((key) => `${name(key)}: ${this.ofProperty(part, key)}`),
    ].sort();
  }

  private ofName({ term, prefixes, path }: Item, position: Position): string {
    const { names, limits, isJson } = this.session;
    const text = term.type === 'literal' ? term.text : term.id;
    if (text === undefined || (term.type === 'node' && isBlank(text) && !isJson)) return '{}';
    const datatype = term.type === 'literal' ? term.datatype : undefined;
    if (position !== 'thing') return JSON.stringify(names.resolve(text, position, prefixes).name);
    try {
      const written = { text, datatype, operand: '', ordered: false, prefixes, path };
      const value = readValue(written, { names, limits, warn: () => undefined });
      if (value.kind === 'name') return JSON.stringify(value.text);
      const literal = toLiteral(value);
      return value.kind === 'number' ? literal.text : `${value.kind}(${literal.text})`;
    } catch (error) {
      // Content that is not understood need not be well typed either.
      if (!(error instanceof OdrlError) || error.code !== 'INVALID_POLICY') throw error;
      return `${JSON.stringify(text)}^^${JSON.stringify(datatype ?? `${XSD}string`)}`;
    }
  }
}

function saysMore(part: Part): boolean {
  return [...part.properties].some(([key, terms]) => !isDescriptive(key, terms));
}

/** Long content keeps its start for people, and a digest of the whole for comparison. */
export function shorten(text: string): string {
  if (text.length <= LONGEST_CONTENT) return text;
  const digest = sha256(text);
  return `${text.slice(0, SHOWN).toWellFormed()}… sha256:${digest}`;
}
