import type { Limits } from '../model/index.js';
import {
  asArray,
  copyWithout,
  isJsonNode,
  Omissions,
  type JsonNode,
  type JsonObject,
} from '../odrl/index.js';
import type { Gathered } from './gather.js';
import { spellOut } from './spell-out.js';
import { isListingProperty, keyOf, UID } from './vocabulary.js';

/** An offer as a JSON-LD document of its own, in parts so that it can be compared without its id. */
export interface StandAlone {
  readonly context: JsonObject;
  readonly identity: JsonObject;
  readonly body: JsonObject;
  /** Its names are as the catalogue has them, so reading it gives their warnings again. */
  readonly keepsSpelling: boolean;
}

const DSP_2025 = 'https://w3id.org/dspace/2025/1/context.jsonld';
const DSP_2025_ODRL = 'https://w3id.org/dspace/2025/1/odrl-profile.jsonld';

/** A document that reads as the offer does in its catalogue. */
export function standAlone(gathered: Gathered, limits: Limits): StandAlone {
  const [offer] = gathered.offer;
  const keepsSpelling =
    isJsonNode(offer) &&
    [gathered.offer, gathered.borrowed, gathered.selfTargeting].every((nodes) =>
      nodes.every((node) => isJsonNode(node) && node.portable),
    );
  return keepsSpelling ? fromJson(offer, gathered) : spellOut(gathered, limits);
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
    const inherited = offer.scope.previous ?? offer.scope;
    const included = others.map((node) => {
      const alike = node.untyped === inherited && node.json['@context'] === undefined;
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
    keepsSpelling: true,
  };
}

/** The published context of DSP 2025/1 knows ODRL only inside a dataset, so its profile is added. */
function contextsOf(node: JsonNode): unknown[] {
  const own = node.json['@context'];
  return [...node.outer.contexts(), ...(own === undefined ? [] : asArray(own))].flatMap((entry) =>
    entry === DSP_2025 ? [entry, DSP_2025_ODRL] : [entry],
  );
}
