import { limitExceeded, type Limits } from '../model/index.js';
import { isJsonNode, type GraphNode, type JsonObject, type Term } from '../odrl/index.js';
import type { Gathered } from './gather.js';
import type { StandAlone } from './stand-alone.js';
import { isListingProperty, keyOf, publicId } from './vocabulary.js';

type Prefixes = GraphNode['prefixes'];

/** Where `@id` or `@type` holds something else than names, it is a property beside the real one. */
const SPARE_KEYS = new Map([
  ['@id', 'uid'],
  ['@type', 'type'],
]);

/** Writes an offer from its graph, with full names: for RDF, and for JSON that cannot be moved. */
export function spellOut(gathered: Gathered, { expandedNodes }: Limits): StandAlone {
  const [offer, ...additions] = gathered.offer;
  const isJson = isJsonNode(offer);
  const others = isJson ? [...additions, ...gathered.borrowed] : gathered.borrowed;
  const atTop = new Set([offer, ...others]);
  const untargeted = new Set(gathered.selfTargeting);
  const described = new Set(others.map(({ id }) => id));
  // A literal may be a prefixed name, so the prefixes come along, but none that would alter an IRI.
  const prefixes = isJson ? harmless(offer.prefixes, [offer, ...others]) : offer.prefixes;

  const labels = new Map<string, string>();
  const label = (id: string): string => {
    if (isJson || !id.startsWith('_:')) return id;
    if (!labels.has(id)) labels.set(id, `_:b${labels.size}`);
    return labels.get(id) ?? id;
  };
  const identity = ({ id }: GraphNode): JsonObject =>
    id === undefined ? {} : { '@id': label(id) };

  let written = 0;
  const value = (term: Term, owner: GraphNode): JsonObject => {
    if (++written > expandedNodes) throw limitExceeded('expandedNodes', expandedNodes, 'The offer');
    if (term.type === 'node') {
      if (isJson) return { ...identity(term), ...describe(term) };
      // In JSON, a label that is never described would count as a name.
      return publicId(term.id) || described.has(term.id) ? identity(term) : {};
    }
    const own = term.prefixes ?? owner.prefixes;
    const differs = isJson && own !== prefixes && term.text.includes(':');
    return {
      ...(differs && { '@context': [null, contextOf(own)].flat() }),
      '@value': term.text,
      ...(term.language && { '@language': term.language }),
      ...(term.datatype && { '@type': term.datatype }),
    };
  };
  const describe = (node: GraphNode): JsonObject => {
    const members: [string, unknown][] = node.types.length > 0 ? [['@type', node.types]] : [];
    for (const [name, terms] of node.properties) {
      if (atTop.has(node) && isListingProperty(node, name)) continue;
      if (untargeted.has(node) && keyOf(name) === 'target') continue;
      const [only] = terms;
      const single = only && terms.length === 1 && !(only.type === 'literal' && only.listed);
      const ordered = terms.some((term) => 'ordered' in term);
      const values = single ? value(only, node) : terms.map((term) => value(term, node));
      members.push([SPARE_KEYS.get(name) ?? name, ordered ? { '@list': values } : values]);
    }
    return Object.fromEntries(members);
  };

  // Several descriptions are one offer only through its id.
  const needsId = isJson && additions.length > 0;
  const body = { ...(needsId && identity(offer)), ...describe(offer) };
  const included = others.map((node) => ({ ...identity(node), ...describe(node) }));
  return {
    context: { '@context': contextOf(prefixes) },
    identity: needsId || publicId(offer.id) === undefined ? {} : identity(offer),
    body: included.length > 0 ? { ...body, '@included': included } : body,
    keepsSpelling: false,
  };
}

const schemeOf = (name: string): string => name.split(':', 1)[0] ?? '';

/** The prefixes that no name in or below the nodes starts with. */
function harmless(prefixes: Prefixes, nodes: readonly GraphNode[]): Prefixes {
  const schemes = new Set<string>();
  const seen = new Set(nodes);
  for (const { id = '', types, properties } of seen) {
    for (const name of [id, ...types, ...properties.keys()]) schemes.add(schemeOf(name));
    for (const term of [...properties.values()].flat()) {
      if (term.type === 'node') seen.add(term);
      else schemes.add(schemeOf(term.datatype ?? ''));
    }
  }
  const kept = [...prefixes].filter(([prefix]) => !schemes.has(prefix));
  return kept.length === prefixes.size ? prefixes : new Map(kept);
}

/** A prefix that is the scheme of another's namespace comes last, so that it does not alter that. */
function contextOf(prefixes: Prefixes): JsonObject | JsonObject[] {
  const usable = [...prefixes].filter(([, iri]) => /^[a-z][\w+.-]*:\S+$/i.test(iri));
  const schemes = new Set(usable.map(([, iri]) => schemeOf(iri)));
  const declare = (late: boolean): JsonObject =>
    Object.fromEntries(
      usable
        .filter(([prefix]) => schemes.has(prefix) === late)
        .map(([prefix, iri]) => [
          prefix,
          /[/#]$/.test(iri) ? iri : { '@id': iri, '@prefix': true },
        ]),
    );
  const hasLate = usable.some(([prefix]) => schemes.has(prefix));
  return hasLate ? [declare(false), declare(true)] : declare(false);
}
