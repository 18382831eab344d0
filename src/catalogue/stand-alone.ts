import {
  asArray,
  copyWithout,
  isJsonNode,
  Omissions,
  type GraphNode,
  type JsonNode,
  type JsonObject,
  type Term,
} from '../odrl/index.js';
import type { Gathered } from './gather.js';
import { isListingProperty, keyOf, publicId, UID } from './vocabulary.js';

/** An offer as a JSON-LD document of its own, in parts so that it can be compared without its id. */
export interface StandAlone {
  readonly context: JsonObject;
  readonly identity: JsonObject;
  readonly body: JsonObject;
}

const DSP_2025 = 'https://w3id.org/dspace/2025/1/context.jsonld';
const DSP_2025_ODRL = 'https://w3id.org/dspace/2025/1/odrl-profile.jsonld';

export function standAlone(gathered: Gathered): StandAlone {
  const [offer] = gathered.offer;
  return isJsonNode(offer) ? fromJson(offer, gathered) : fromStatements(offer, gathered);
}

/** Keeps the spelling of the catalogue. */
function fromJson(offer: JsonNode, gathered: Gathered): StandAlone {
  const omissions = new Omissions();
  const omit = (node: JsonNode, unwanted: (name: string) => boolean): void => {
    for (const key of Object.keys(node.json)) {
      if (unwanted(node.scope.key(key).name)) omissions.add(node.json, key);
    }
  };
  for (const node of gathered.selfTargeting.filter(isJsonNode))
    omit(node, (name) => keyOf(name) === 'target');
  const others = [...gathered.offer.slice(1), ...gathered.borrowed].filter(isJsonNode);
  for (const node of [offer, ...others]) omit(node, (name) => isListingProperty(node, name));
  const membersOf = ({ json }: JsonNode): [string, unknown][] =>
    Object.entries(omissions.isEmpty ? json : (copyWithout(json, omissions) as JsonObject)).filter(
      ([key]) => key !== '@context',
    );

  const contexts = contextsOf(offer);
  const isId = ([key]: [string, unknown]): boolean =>
    ['@id', UID].includes(offer.scope.key(key).name);
  const members = membersOf(offer);
  // Several descriptions are one offer only through its id.
  const identity = gathered.offer.length > 1 ? [] : members.filter(isId);
  const body = members.filter((member) => !identity.includes(member));
  if (others.length > 0) {
    const included = others.map((node) => {
      const alike =
        node.outer === offer.outer && !(node.json['@context'] ?? offer.json['@context']);
      const context = alike ? {} : { '@context': [null, ...contextsOf(node)] };
      return { ...context, ...Object.fromEntries(membersOf(node)) };
    });
    body.push(['@included', [...asArray(offer.json['@included'] ?? []), ...included]]);
  }
  return {
    context:
      contexts.length > 0 ? { '@context': contexts.length > 1 ? contexts : contexts[0] } : {},
    identity: Object.fromEntries(identity),
    body: Object.fromEntries(body),
  };
}

/** The published context of DSP 2025/1 knows ODRL only inside a dataset, so its profile is added. */
function contextsOf(node: JsonNode): unknown[] {
  const own = node.json['@context'];
  return [...node.outer.contexts(), ...(own === undefined ? [] : asArray(own))].flatMap((entry) =>
    entry === DSP_2025 ? [entry, DSP_2025_ODRL] : [entry],
  );
}

function fromStatements(offer: GraphNode, { borrowed, selfTargeting }: Gathered): StandAlone {
  const untargeted = new Set(selfTargeting);
  const described = new Set(borrowed.map(({ id }) => id));
  const labels = new Map<string, string>();
  const label = (id = ''): string => {
    if (id.startsWith('_:') && !labels.has(id)) labels.set(id, `_:b${labels.size}`);
    return labels.get(id) ?? id;
  };
  const value = (term: Term): JsonObject => {
    if (term.type === 'node') {
      // In JSON, a label that is never described would count as a name.
      return publicId(term.id) || described.has(term.id) ? { '@id': label(term.id) } : {};
    }
    if (term.language) return { '@value': term.text, '@language': term.language };
    return { '@value': term.text, ...(term.datatype && { '@type': term.datatype }) };
  };
  const describe = (node: GraphNode): JsonObject => {
    const members: [string, unknown][] = node.types.length > 0 ? [['@type', node.types]] : [];
    for (const [name, terms] of node.properties) {
      if (isListingProperty(node, name) || (keyOf(name) === 'target' && untargeted.has(node)))
        continue;
      const [only] = terms;
      const single = only && terms.length === 1 && !(only.type === 'literal' && only.listed);
      const ordered = terms.some((term) => 'ordered' in term);
      const values = single ? value(only) : terms.map(value);
      members.push([name, ordered ? { '@list': values } : values]);
    }
    return Object.fromEntries(members);
  };

  // A literal may be a prefixed name, so the prefixes come along.
  const prefixes = [...offer.prefixes].filter(([, iri]) => /^[a-z][\w+.-]*:\S+$/i.test(iri));
  const context = prefixes.map(([prefix, iri]): [string, unknown] => [
    prefix,
    /[/#]$/.test(iri) ? iri : { '@id': iri, '@prefix': true },
  ]);
  const body = describe(offer);
  const included = borrowed.map((node) => ({ '@id': label(node.id), ...describe(node) }));
  const id = publicId(offer.id);
  return {
    context: { '@context': Object.fromEntries(context) },
    identity: id === undefined ? {} : { '@id': id },
    body: included.length > 0 ? { ...body, '@included': included } : body,
  };
}
