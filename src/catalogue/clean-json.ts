import {
  asWrapper,
  copyWithout,
  cutFromText,
  isArray,
  isJsonNode,
  isObject,
  Omissions,
  toDocument,
  withoutSpans,
  type JsonNode,
  type Syntax,
} from '../odrl/index.js';
import type { Removal } from './clean.js';
import type { Link } from './find-offers.js';

type Slot = readonly [container: object, member: string | number];

/** Text gives text and a value gives a value. What stays is exactly as it was. */
export function cleanJson(
  { json: { value }, text, origin }: Extract<Syntax, { json: unknown }>,
  { links, orphans }: Removal,
): string | object {
  const offers = [...links].flatMap(({ owner, property, position }): Slot[] => {
    const slot = isJsonNode(owner) ? offerSlots(owner, property)[position] : undefined;
    return slot ? [slot] : [];
  });
  const descriptions: Slot[] = [];
  const objects = new Set<unknown>([...orphans].map((node) => node.json));
  if (objects.size > 0) findObjects(value, objects, descriptions);

  if (origin && text !== undefined) {
    // A description that has to stay may refer to the others, so they go together or not at all.
    const going = descriptions.every((slot) => origin.spanOf(...slot)) ? descriptions : [];
    return withoutSpans(
      text,
      [...offers, ...going].flatMap((slot) => origin.spanOf(...slot) ?? []),
    );
  }
  const omissions = new Omissions();
  for (const slot of [...offers, ...descriptions]) omissions.add(...slot);
  if (text !== undefined) return cutFromText(text, value, omissions);
  return toDocument(copyWithout(value, omissions) as object);
}

/**
 * False where offers are attached through `@reverse`, `@nest` or a chain of `rdf:first`, and where
 * YAML or XML uses the text of this one elsewhere.
 */
export function canCut(syntax: Syntax, { owner, property, position }: Link): boolean {
  if (!isJsonNode(owner)) return true;
  const slots = offerSlots(owner, property);
  const slot = slots[position];
  if (!slot || slots.length !== owner.properties.get(property)?.length) return false;
  return !('origin' in syntax) || syntax.origin?.spanOf(...slot) !== undefined;
}

const knownSlots = new WeakMap<JsonNode, { property: string; slots: Slot[] }>();

/** Where each value of the property is written, in order. */
function offerSlots(node: JsonNode, property: string): readonly Slot[] {
  const known = knownSlots.get(node);
  if (known?.property === property) return known.slots;
  const slots: Slot[] = [];
  const collect = (value: unknown, slot: Slot): void => {
    const wrapper = isObject(value) ? asWrapper(value, node.scope) : undefined;
    if (wrapper) collect(wrapper.content, slot);
    else if (isArray(value)) value.forEach((member, index) => collect(member, [value, index]));
    else if (value != null) slots.push(slot);
  };
  for (const [key, value] of Object.entries(node.json)) {
    const { name, definition } = node.scope.key(key);
    if (name !== property || definition?.reverse) continue;
    const isMap = definition?.['@container']?.some((kind) => kind !== '@set' && kind !== '@list');
    if (isMap && isObject(value)) {
      for (const [index, members] of Object.entries(value)) collect(members, [value, index]);
    } else collect(value, [node.json, key]);
  }
  knownSlots.set(node, { property, slots });
  return slots;
}

function findObjects(value: unknown, objects: ReadonlySet<unknown>, into: Slot[]): void {
  if (!isArray(value) && !isObject(value)) return;
  for (const [key, member] of isArray(value) ? value.entries() : Object.entries(value)) {
    if (objects.has(member)) into.push([value, key]);
    else findObjects(member, objects, into);
  }
}
