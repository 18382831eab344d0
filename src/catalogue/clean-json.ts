import {
  asWrapper,
  copyWithout,
  cutFromText,
  isArray,
  isJsonNode,
  isObject,
  Omissions,
  toDocument,
  type GraphNode,
  type JsonNode,
  type Syntax,
} from '../odrl/index.js';
import type { Removal } from './clean.js';
import { HAS_POLICY } from './vocabulary.js';

type Slot = readonly [container: object, member: string | number];

/** Text gives text and a value gives a value. What stays is exactly as it was. */
export function cleanJson(
  { json: { value }, text }: Extract<Syntax, { json: unknown }>,
  { links, orphans }: Removal,
): string | object {
  const omissions = new Omissions();
  for (const { owner, position } of links) {
    const slot = isJsonNode(owner) ? offerSlots(owner)[position] : undefined;
    if (slot) omissions.add(...slot);
  }
  const objects = new Set<unknown>([...orphans].map((node) => node.json));
  if (objects.size > 0) omitObjects(value, objects, omissions);
  if (text !== undefined) return cutFromText(text, value, omissions);
  return toDocument(copyWithout(value, omissions) as object);
}

/** False where offers are attached through `@reverse`, `@nest` or a chain of `rdf:first`. */
export function hasPlainOffers(owner: GraphNode): boolean {
  return (
    !isJsonNode(owner) || offerSlots(owner).length === owner.properties.get(HAS_POLICY)?.length
  );
}

const knownSlots = new WeakMap<JsonNode, Slot[]>();

/** Where each value of the node's `hasPolicy` is written, in order. */
function offerSlots(node: JsonNode): readonly Slot[] {
  const known = knownSlots.get(node);
  if (known) return known;
  const slots: Slot[] = [];
  const collect = (value: unknown, slot: Slot): void => {
    const wrapper = isObject(value) ? asWrapper(value, node.scope) : undefined;
    if (wrapper) collect(wrapper.content, slot);
    else if (isArray(value)) value.forEach((member, index) => collect(member, [value, index]));
    else if (value != null) slots.push(slot);
  };
  for (const [key, value] of Object.entries(node.json)) {
    const { name, definition } = node.scope.key(key);
    if (name !== HAS_POLICY || definition?.reverse) continue;
    const isMap = definition?.['@container']?.some((kind) => kind !== '@set' && kind !== '@list');
    if (isMap && isObject(value)) {
      for (const [index, members] of Object.entries(value)) collect(members, [value, index]);
    } else collect(value, [node.json, key]);
  }
  knownSlots.set(node, slots);
  return slots;
}

function omitObjects(value: unknown, objects: ReadonlySet<unknown>, omissions: Omissions): void {
  if (!isArray(value) && !isObject(value)) return;
  for (const [key, member] of isArray(value) ? value.entries() : Object.entries(value)) {
    if (objects.has(member)) omissions.add(value, key);
    else omitObjects(member, objects, omissions);
  }
}
