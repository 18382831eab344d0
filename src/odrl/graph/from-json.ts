import { ACTION, ODRL, VERBATIM_NAME, type Limits } from '../../model/index.js';
import { append } from '../../values/index.js';
import { RDF } from '../contexts/prefixes.js';
import { Repairs } from '../contexts/repairs.js';
import { isReserved, type Scope } from '../contexts/scope.js';
import { Scopes, type ExtraContexts } from '../contexts/scopes.js';
import {
  asArray,
  childPath,
  isArray,
  isObject,
  writeJson,
  type JsonObject,
} from '../syntax/json-value.js';
import { NO_TYPES, reference, type DraftNode } from './draft.js';
import type { Graph, GraphNode, Term } from './graph.js';
import { asWrapper, jsonLiteral } from './json-literal.js';
import { idOf, propagates, typeContexts, withIndex, type Site } from './json-site.js';
import { FIRST, flattenLists, NIL } from './rdf-lists.js';

// `jsonld` processes the contexts, but the walk is ours: expansion drops every key that a context
// does not define, rounds numbers, and forgets where in the document a thing was written.

/** A node that was read from a JSON object. */
export interface JsonNode extends GraphNode {
  readonly json: JsonObject;
  readonly path: string;
  /** The scope that its own `@context` is added to. */
  readonly outer: Scope;
  /** The scope of its keys. */
  readonly scope: Scope;
}

export const isJsonNode = (term: Term): term is JsonNode => 'scope' in term;

export interface JsonOptions {
  readonly contexts: ExtraContexts;
  readonly limits: Limits;
  /** Properties whose values are read once per spelling and shared, with the paths of the first. */
  readonly shared?: ReadonlySet<string>;
}

type Draft = DraftNode & { json: JsonObject; path: string; outer: Scope; scope: Scope };

const VALUE = `${RDF}value`;
const NAMING = new Set([ACTION, `${ODRL}operator`, `${ODRL}leftOperand`]);
const ACTION_NAMING = new Set([VALUE, `${ODRL}type`]);
const MAPS = ['@language', '@index', '@id', '@type'];

export function graphFromJson(json: unknown, options: JsonOptions): Promise<Graph> {
  return new JsonWalk(options).read(json);
}

class JsonWalk {
  private readonly repairs = new Repairs();
  private readonly scopes: Scopes;
  private readonly nodes: Draft[] = [];
  private readonly roots: GraphNode[] = [];
  private readonly descriptions = new Map<string, GraphNode[]>();
  private readonly spellings = new Map<Scope, Map<string, Term[]>>();
  /** The nodes found in the one being read. A stack in place of recursion lets only misses wait. */
  private found: { node: Draft; site: Site }[] = [];
  private hasLists = false;

  constructor(private readonly options: JsonOptions) {
    this.scopes = new Scopes(options.contexts, options.limits, this.repairs);
  }

  async read(json: unknown): Promise<Graph> {
    const { root } = this.scopes;
    this.addRoots(json, { key: { name: '' }, scope: root, inherited: root, naming: false }, '');
    const stack = this.found.reverse();
    for (let task = stack.pop(); task; task = stack.pop()) {
      const { node, site } = task;
      this.repairs.path = node.path;
      this.found = [];

      let inherited = site.inherited;
      if (site.key.context !== undefined) {
        inherited = node.outer = await this.scopes.enter(inherited, site.key.context);
      }
      const embedded = node.json['@context'];
      if (embedded !== undefined) {
        inherited = await this.scopes.enter(inherited, embedded, JSON.stringify([embedded]));
      }
      node.scope = inherited;
      for (const context of typeContexts(node.json, inherited)) {
        const entered = this.scopes.enter(node.scope, context);
        node.scope = entered instanceof Promise ? await entered : entered;
        if (asArray(context).some(propagates)) inherited = node.scope;
      }

      node.prefixes = node.scope.definitions.prefixes;
      this.fill(node, node.json, node.path, inherited, site);
      this.nodes.push(node);
      if (node.id !== undefined && (node.properties.size > 0 || node.types.length > 0)) {
        append(this.descriptions, node.id, node);
      }
      for (const child of this.found.reverse()) stack.push(child);
    }

    const { descriptions, repairs } = this;
    if (this.hasLists) flattenLists(this.nodes, descriptions, this.options.limits);
    const roots = this.roots.filter((node) => node.properties.size > 0 || node.types.length > 0);
    return { format: 'JSON_LD', roots, descriptions, warnings: repairs.warnings };
  }

  private fill(node: Draft, json: JsonObject, path: string, inherited: Scope, from: Site): void {
    const { scope } = node;
    for (const written of Object.keys(json)) {
      const value = json[written];
      if (value == null || written === '@context') continue;
      const key = scope.key(written);
      const { name } = key;
      if (name === '@id' && isScalar(value)) {
        this.identify(node, typeof value === 'string' ? value : writeJson(value), written, from);
        continue;
      }
      if (name === '@type' && asArray(value).every((type) => typeof type === 'string')) {
        node.types = node.types.concat(asArray(value).map((type) => scope.term(String(type))));
        continue;
      }
      const naming = NAMING.has(name) || (from.key.name === ACTION && ACTION_NAMING.has(name));
      const site = { key, scope, inherited, naming };
      const at = childPath(path, written);
      if (name === '@graph' || name === '@included') this.addRoots(value, site, at);
      else if (name === '@nest' && asArray(value).every(isObject)) {
        for (const nested of asArray(value))
          this.fill(node, nested as JsonObject, at, inherited, from);
      } else if (name === '@reverse' && isObject(value)) {
        for (const [inner, subjects] of Object.entries(value)) {
          this.addReversed(
            node,
            subjects,
            { ...site, key: scope.key(inner) },
            childPath(at, inner),
          );
        }
      } else if (key.definition?.reverse) this.addReversed(node, value, site, at);
      else if (name !== '@index') this.addProperty(node, value, site, at);
    }
  }

  /** Of two ids, the one under `@id` counts and the other is kept as `odrl:uid`. */
  private identify(node: Draft, text: string, key: string, from: Site): void {
    const { scope } = node;
    let id = from.naming ? scope.word(text, false) : undefined;
    id ??= from.naming && isReserved(text) ? text.trim() : scope.id(text);
    if (node.id !== undefined && node.id !== id) {
      const other = key === '@id' ? node.id : id;
      append(node.properties, `${ODRL}uid`, reference(other, node.prefixes, node.path));
      if (key !== '@id') return;
    }
    node.id = id;
    this.hasLists ||= id === NIL;
  }

  private addProperty(node: Draft, value: unknown, site: Site, path: string): void {
    const name = site.key.name === '@value' ? VALUE : site.key.name;
    this.hasLists ||= name === FIRST;
    const terms = this.options.shared?.has(name)
      ? this.sharedTerms(value, site, path)
      : this.terms(value, site, path);
    const earlier = node.properties.get(name);
    node.properties.set(name, earlier ? [...earlier, ...terms] : terms);
  }

  private sharedTerms(value: unknown, site: Site, path: string): Term[] {
    const known = this.spellings.get(site.scope) ?? new Map<string, Term[]>();
    const spelling = writeJson([site.key.name, value]);
    const terms = known.get(spelling) ?? this.terms(value, site, path);
    this.spellings.set(site.scope, known.set(spelling, terms));
    return terms;
  }

  private addRoots(value: unknown, site: Site, path: string): void {
    for (const term of this.terms(value, site, path)) {
      if (term.type === 'node') this.roots.push(term);
    }
  }

  private addReversed(object: Draft, subjects: unknown, site: Site, path: string): void {
    const described = asArray(subjects).map((id) => (typeof id === 'string' ? { '@id': id } : id));
    for (const subject of this.terms(described, site, path)) {
      if (!isJsonNode(subject)) continue;
      (subject as Draft).properties.set(site.key.name, [object]);
      this.roots.push(subject);
    }
  }

  private terms(value: unknown, site: Site, path: string): Term[] {
    const terms: Term[] = [];
    const { definition } = site.key;
    const map = definition?.['@container']?.find((container) => MAPS.includes(container));
    if (definition?.['@type'] === '@json') {
      terms.push(jsonLiteral(value, site.scope, { listed: false }));
    } else if (map && isObject(value)) {
      for (const [index, members] of Object.entries(value)) {
        const indexed = asArray(members).map((member) => withIndex(member, map, index, site.key));
        this.collect(indexed, site, childPath(path, index), true, terms);
      }
    } else this.collect(value, site, path, false, terms);
    // An array that has grown keeps room for sixteen more, which a large graph cannot afford.
    return terms.slice();
  }

  private collect(value: unknown, site: Site, path: string, listed: boolean, into: Term[]): void {
    if (value == null) return;
    if (isArray(value)) {
      const keepsTuples = value.length > 1 && holdsValues(site.key.name);
      value.forEach((member, index) => {
        // Flattening `[[1, 2], [3, 4]]` would make it equal `[[1, 3], [2, 4]]`.
        if (keepsTuples && isTuple(member))
          into.push(jsonLiteral(member, site.scope, { listed: true }));
        else this.collect(member, site, `${path}[${index}]`, true, into);
      });
      return;
    }
    const { scope } = site;
    if (!isObject(value)) {
      const type = site.key.definition?.['@type'];
      const id = typeof value === 'string' ? idOf(value, type, site) : undefined;
      this.hasLists ||= id === NIL;
      if (id === undefined) into.push(jsonLiteral(value, scope, { type, listed }));
      else into.push(reference(id, scope.definitions.prefixes, path));
      return;
    }

    const wrapper = asWrapper(value, scope);
    if (!wrapper) into.push(this.discover(value, site, path));
    else if (wrapper.keyword !== '@value') {
      const first = into.length;
      this.collect(wrapper.content, site, path, true, into);
      if (wrapper.keyword === '@list') markOrdered(into, first);
    } else {
      const { content, type, language } = wrapper;
      const many = isArray(content) && type !== '@json';
      for (const member of many ? content : [content]) {
        if (member == null) continue;
        const literal = jsonLiteral(member, scope, { type, language, listed: listed || many });
        const isWord = site.naming && literal.datatype !== VERBATIM_NAME;
        const id = isWord ? scope.word(literal.text, false) : undefined;
        into.push(id === undefined ? literal : reference(id, scope.definitions.prefixes, path));
      }
    }
  }

  private discover(json: JsonObject, site: Site, path: string): Draft {
    const { inherited: scope } = site;
    const node: Draft = {
      type: 'node',
      id: undefined,
      types: NO_TYPES,
      properties: new Map(),
      prefixes: scope.definitions.prefixes,
      path,
      json,
      outer: scope,
      scope,
    };
    this.found.push({ node, site });
    return node;
  }
}

const isScalar = (value: unknown): boolean => !isArray(value) && !isObject(value);

const isPlain = (value: unknown): boolean =>
  isArray(value) ? value.every(isPlain) : isScalar(value);
const isTuple = (value: unknown): boolean => isArray(value) && value.length > 1 && isPlain(value);

/** ODRL's other properties hold names, rules or constraints, whose grouping says nothing. */
const holdsValues = (key: string): boolean =>
  key === `${ODRL}rightOperand` || !key.startsWith(ODRL);

function markOrdered(terms: Term[], from: number): void {
  for (let i = from; i < terms.length; i++) {
    const term = terms[i];
    if (term?.type === 'literal') terms[i] = { ...term, ordered: true };
  }
}
