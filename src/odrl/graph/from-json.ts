import { ACTION, limitExceeded, ODRL, OWN, XSD, type Limits } from '../../model/index.js';
import { append } from '../../values/index.js';
import { RDF } from '../contexts/prefixes.js';
import { Repairs } from '../contexts/repairs.js';
import { isReserved, type Key, type Scope } from '../contexts/scope.js';
import { Scopes, type ExtraContexts } from '../contexts/scopes.js';
import {
  asArray,
  childPath,
  isArray,
  isObject,
  writeJson,
  type JsonObject,
} from '../syntax/json-value.js';
import { NO_TYPES, reference, UNNAMED, type DraftNode } from './draft.js';
import type { Graph, GraphNode, Literal, Term } from './graph.js';
import { asWrapper, jsonLiteral, type Wrapper } from './json-literal.js';
import { enterObject, enterTypeMap, idOf, type ObjectScopes, type Site } from './json-site.js';
import { holdsValues, isPlainTuple, tupleOf } from './json-tuple.js';
import { FIRST, flattenLists, NIL } from './rdf-lists.js';

// `jsonld` processes the contexts, but the walk is ours: expansion drops every key that a context
// does not define, rounds numbers, and forgets where in the document a thing was written.

/** A node that was read from a JSON object. */
export interface JsonNode extends GraphNode, ObjectScopes {
  readonly json: JsonObject;
  readonly path: string;
  /** Its own keys, under one `@context` of all the contexts around it, say all that was read. */
  readonly portable: boolean;
}

export const isJsonNode = (term: Term): term is JsonNode => 'scope' in term;

export interface JsonOptions {
  readonly contexts: ExtraContexts;
  readonly limits: Limits;
  /** Properties whose values are read once per spelling and shared, with the paths of the first. */
  readonly shared?: ReadonlySet<string>;
}

type Draft = DraftNode & ObjectScopes & { json: JsonObject; path: string; portable: boolean };

/** A node whose keys are still to be read. */
interface Task {
  readonly node: Draft;
  readonly site: Site;
}

const VALUE = `${RDF}value`;
/** Holds the content of a graph that is the value of a property, which tells it from others. */
const GRAPH = `${OWN}graph`;
const NAMING = new Set([ACTION, `${ODRL}operator`, `${ODRL}leftOperand`]);
const ACTION_NAMING = new Set([VALUE, `${ODRL}type`]);
/** The keys under which nodes stand on their own. The empty one is the document's. */
const TOP_LEVEL = new Set(['', '@graph', '@included']);
/** The datatypes of text, numbers and booleans that were given none. */
const NATIVE = new Set([undefined, `${XSD}decimal`, `${XSD}boolean`]);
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
  /** The ids that the keys of maps give to members that have none. */
  private readonly mapIds = new Map<Draft, string>();
  /** The nodes found in the one being read. A stack in place of recursion lets only misses wait. */
  private found: Task[] = [];
  private hasLists = false;

  constructor(private readonly options: JsonOptions) {
    this.scopes = new Scopes(options.contexts, options.limits, this.repairs);
  }

  async read(json: unknown): Promise<Graph> {
    const { root: scope } = this.scopes;
    const { prefixes } = scope.definitions;
    const key = { name: '', term: '' };
    const top = { key, term: '', scope, prefixes, naming: false, indexed: false };
    const addTop = () => this.addRoots(this.terms(json, top, ''));
    addTop();
    if (this.scopes.areMissing) await this.repeat(addTop, 0, '');

    const stack = this.found.reverse();
    for (let task = stack.pop(); task; task = stack.pop()) {
      const { node, site } = task;
      const { id, types, path } = node;
      const given = node.properties.size > 0 ? [...node.properties] : undefined;
      const roots = this.roots.length;
      this.repairs.path = path;
      this.found = [];
      this.fill(node, node.json, path, site);
      if (this.scopes.areMissing) {
        const refill = () => {
          Object.assign(node, { id, types, properties: new Map(given) });
          this.fill(node, node.json, path, site);
        };
        await this.repeat(refill, roots, path);
      }

      if (this.mapIds.size > 0) node.id ??= this.mapIds.get(node);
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

  /** A step skips the values whose scopes are not made yet. This makes them and takes it again. */
  private async repeat(step: () => void, roots: number, path: string): Promise<void> {
    const { nesting } = this.options.limits;
    for (let round = 0; this.scopes.areMissing; round++) {
      if (round > nesting) throw limitExceeded('nesting', nesting, 'The @context', path);
      await this.scopes.makeMissing();
      this.repairs.path = path;
      this.found = [];
      this.roots.length = roots;
      this.spellings.clear();
      step();
    }
  }

  private fill(node: Draft, json: JsonObject, path: string, from: Site): void {
    const { scope, untyped } = node;
    for (const written of Object.keys(json)) {
      const value = json[written];
      if (value === undefined || written === '@context') continue;
      if (value === null && scope.coercion(written) !== '@json') continue;
      const key = scope.key(written);
      const { name } = key;
      if (name === '@id' && isScalar(value)) {
        this.identify(node, typeof value === 'string' ? value : writeJson(value), written, from);
        continue;
      }
      if (name === '@type' && asArray(value).every((type) => typeof type === 'string')) {
        const isDeclared = scope.declares(written, name);
        const resolve = (type: string) =>
          isDeclared ? untyped.type(type) : untyped.property(type.trim());
        node.types = node.types.concat((asArray(value) as string[]).map(resolve));
        continue;
      }
      const at = childPath(path, written);
      if (name === '@nest' && asArray(value).every(isObject)) {
        node.portable = false;
        for (const nested of asArray(value)) this.fill(node, nested as JsonObject, at, from);
        continue;
      }
      if (name === '@index') continue;
      const naming = NAMING.has(name) || (from.key.name === ACTION && ACTION_NAMING.has(name));
      const site = this.siteOf(key, scope, node, naming, at);
      if (!site) continue;
      if (name === '@included') {
        // `jsonld` gives included nodes the context of the property that leads to this one.
        if (scope.definitions.scoped.has(from.term)) node.portable = false;
        this.addRoots(this.terms(value, { ...site, scope, term: from.term }, at));
      } else if (name === '@graph') {
        const members = this.terms(value, site, at);
        this.addRoots(members);
        if (!TOP_LEVEL.has(from.key.name)) add(this.toAddTo(node, site, at), GRAPH, members);
      } else if (name === '@reverse' && isObject(value)) this.addReverseMap(node, value, site, at);
      else if (site.scope.isReverse(key.term)) this.addReversed(node, value, site, at);
      else this.addProperty(node, value, site, at);
    }
  }

  private siteOf(key: Key, outer: Scope, owner: Draft, naming: boolean, path: string) {
    const { context, term } = key;
    const scope =
      context === undefined ? outer : this.scopes.enter(outer, context, 'property', path);
    return scope && { key, term, scope, prefixes: owner.prefixes, naming, indexed: false };
  }

  /** Of two ids, the one under `@id` counts and the other is kept as `odrl:uid`. */
  private identify(node: Draft, text: string, key: string, from: Site): void {
    const { scope } = node;
    const isWord = from.naming && !(scope.declares(key, '@id') && scope.makesAbsolute(text));
    let id = isWord ? scope.word(text) : undefined;
    id ??= isWord && isReserved(text) ? text.trim() : scope.id(text);
    if (node.id !== undefined && node.id !== id) {
      const other = key === '@id' ? node.id : id;
      add(node, `${ODRL}uid`, [reference(other, node.prefixes, node.path)]);
      if (key !== '@id') return;
    }
    node.id = id;
    this.hasLists ||= id === NIL;
  }

  private addProperty(node: Draft, value: unknown, site: Site, path: string): void {
    const name = site.key.name === '@value' ? VALUE : site.key.name;
    this.hasLists ||= name === FIRST;
    const isShared = this.options.shared?.has(name) && site.scope === node.scope;
    add(node, name, isShared ? this.sharedTerms(value, site, path) : this.terms(value, site, path));
  }

  private sharedTerms(value: unknown, site: Site, path: string): Term[] {
    const known = this.spellings.get(site.scope) ?? new Map<string, Term[]>();
    const spelling = writeJson([site.term, value]);
    const terms = known.get(spelling) ?? this.terms(value, site, path);
    this.spellings.set(site.scope, known.set(spelling, terms));
    return terms;
  }

  private addRoots(terms: readonly Term[]): void {
    for (const term of terms) if (term.type === 'node') this.roots.push(term);
  }

  private addReverseMap(node: Draft, map: JsonObject, from: Site, path: string): void {
    const { scope } = enterObject(this.scopes, map, { ...from, term: '' }, path) ?? {};
    if (!scope) return;
    for (const [written, value] of Object.entries(map)) {
      if (written === '@context') continue;
      const [key, at] = [scope.key(written), childPath(path, written)];
      const site = this.siteOf(key, scope, node, NAMING.has(key.name), at);
      if (site?.scope.isReverse(key.term)) this.addProperty(node, value, site, at);
      else if (site) this.addReversed(node, value, site, at);
    }
  }

  private addReversed(object: Draft, subjects: unknown, site: Site, path: string): void {
    for (const term of this.terms(subjects, { ...site, naming: false }, path)) {
      const named =
        term.type === 'node' ? term : reference(site.scope.id(term.text), site.prefixes, path);
      const subject = this.toAddTo(named, site, path);
      add(subject, site.key.name, [object]);
      this.roots.push(subject);
    }
  }

  /** The node of a term, for something to be said about it that its own object does not say. */
  private toAddTo(term: Term, site: Site, path: string): Draft {
    let node = term as Draft;
    if (!isJsonNode(term)) {
      const { scope } = site;
      node = this.discover({}, { outer: scope, untyped: scope, scope }, site, path);
      if (term.type === 'literal') add(node, VALUE, [term]);
      else Object.assign(node, { id: term.id, properties: new Map(term.properties) });
    }
    node.portable = false;
    return node;
  }

  private terms(value: unknown, site: Site, path: string): Term[] {
    const terms: Term[] = [];
    const { definition } = site.key;
    const container = definition?.['@container'];
    const map = container?.find((kind) => MAPS.includes(kind));
    const isList = container?.includes('@list') ?? false;
    if (map && isObject(value)) this.collectMap(value, map, site, path, terms);
    else if (definition?.['@type'] === '@json') {
      terms.push(jsonLiteral(value, { type: '@json', listed: isList }));
    } else this.collect(value, site, path, isList ? 'list' : undefined, terms);
    if (isList) markOrdered(terms, 0);
    // An array that has grown keeps room for sixteen more, which a large graph cannot afford.
    return terms.slice();
  }

  /** The members of a language, index, id or type map, with what its keys say about them. */
  private collectMap(map: JsonObject, kind: string, from: Site, path: string, into: Term[]): void {
    const byType = kind === '@type' ? enterTypeMap(this.scopes, map, from, path) : undefined;
    if (kind === '@type' && !byType) return;
    const holdsGraphs = from.key.definition?.['@container']?.includes('@graph');
    const property = from.scope.definitions.active.mappings.get(from.term)?.['@index'];

    for (const [index, value] of Object.entries(map)) {
      const scope = byType?.get(index) ?? from.scope;
      const site = { ...from, scope, indexed: true };
      const at = childPath(path, index);
      const says =
        kind === '@index'
          ? property !== undefined && index !== '@none'
          : !scope.declares(index, '@none');
      if (kind === '@language') {
        const language = says ? index : undefined;
        for (const content of asArray(value)) {
          this.collectValue({ keyword: '@value', content, language }, scope, site, at, true, into);
        }
        continue;
      }

      const members: Term[] = [];
      this.collect(asArray(value), site, at, 'array', members);
      for (const member of members) {
        if (!says) {
          into.push(member);
          continue;
        }
        if (kind === '@type' && member.type === 'literal' && NATIVE.has(member.datatype)) {
          into.push(jsonLiteral(member.text, { type: scope.datatype(index), listed: true }));
          continue;
        }
        const node = this.toAddTo(holdsGraphs ? UNNAMED : member, site, at);
        if (holdsGraphs) {
          add(node, GRAPH, [member]);
          this.addRoots([member]);
        }
        if (kind === '@id') this.mapIds.set(node, scope.id(index));
        else if (kind === '@type') node.types = [scope.type(index)];
        else if (property !== undefined) {
          const key = scope.key(property);
          const inner = { ...site, key, term: key.term, naming: NAMING.has(key.name) };
          add(node, key.name, [
            this.scalar(index, { ...inner, prefixes: node.prefixes }, at, false),
          ]);
        }
        into.push(node);
      }
    }
  }

  /** True where the value is a list to JSON-LD: a `@list`, or an array inside one. */
  private collect(value: unknown, site: Site, path: string, within: Within, into: Term[]): boolean {
    if (value == null) return false;
    if (isArray(value)) {
      this.collectArray(value, site, path, within ?? 'array', into);
      return within === 'list';
    }
    if (!isObject(value)) {
      into.push(this.scalar(value, site, path, within !== undefined));
      return false;
    }

    const entered = enterObject(this.scopes, value, site, path);
    if (!entered) return false;
    const wrapper = asWrapper(value, entered.scope);
    if (!wrapper) into.push(this.discover(value, entered, site, path));
    else if (wrapper.keyword === '@value') {
      this.collectValue(wrapper, entered.untyped, site, path, within !== undefined, into);
    } else {
      const { keyword, content, contentPath } = wrapper;
      const term = keyword === '@graph' ? keyword : site.term;
      const inner = { ...site, term, scope: entered.scope, indexed: false };
      const at = contentPath === undefined ? path : childPath(path, contentPath);
      const first = into.length;
      this.collect(content, inner, at, keyword === '@list' ? 'list' : 'array', into);
      if (keyword === '@list') markOrdered(into, first);
    }
    return wrapper?.keyword === '@list';
  }

  private collectArray(
    array: readonly unknown[],
    site: Site,
    path: string,
    within: Within,
    into: Term[],
  ): void {
    const keepsTuples = array.length > 1 && holdsValues(site.key.name);
    array.forEach((member, index) => {
      if (keepsTuples && isPlainTuple(member) && site.scope.coercion(site.term) === undefined) {
        into.push(jsonLiteral(member, { listed: true }));
        return;
      }
      const first = into.length;
      const at = `${path}[${index}]`;
      const isList = this.collect(member, site, at, within, into);
      if (keepsTuples && isList && into.length > first + 1 && into.slice(first).every(isValue)) {
        into.push(tupleOf(into.splice(first), site.prefixes, at));
      }
    });
  }

  private collectValue(
    { content, type: written, language }: Wrapper,
    scope: Scope,
    site: Site,
    path: string,
    listed: boolean,
    into: Term[],
  ): void {
    const type = written === undefined ? undefined : scope.datatype(written);
    const many = isArray(content) && type !== '@json';
    for (const member of many ? content : [content]) {
      if (member == null && type !== '@json') continue;
      const details = { type, language, listed: listed || many };
      into.push(
        this.text(jsonLiteral(member, details, ownPrefixes(scope, site)), scope, site, path),
      );
    }
  }

  private scalar(value: unknown, site: Site, path: string, listed: boolean): Term {
    const { scope } = site;
    const type = scope.coercion(site.term);
    const id = typeof value === 'string' ? idOf(value, type, site) : undefined;
    this.hasLists ||= id === NIL;
    if (id !== undefined) return reference(id, scope.definitions.prefixes, path);
    const literal = jsonLiteral(value, { type, listed }, ownPrefixes(scope, site));
    return this.text(literal, scope, site, path);
  }

  /** Plain text that names an action, operator or left operand may be a term of the context. */
  private text(literal: Literal, scope: Scope, { naming }: Site, path: string): Term {
    const id = naming && literal.datatype === undefined ? scope.word(literal.text) : undefined;
    return id === undefined ? literal : reference(id, scope.definitions.prefixes, path);
  }

  private discover(json: JsonObject, entered: ObjectScopes, site: Site, path: string): Draft {
    const { outer, untyped, scope } = entered;
    const node: Draft = {
      type: 'node',
      id: undefined,
      types: NO_TYPES,
      properties: new Map(),
      prefixes: scope.definitions.prefixes,
      path,
      json,
      outer,
      untyped,
      scope,
      portable: untyped.previous === undefined,
    };
    this.found.push({ node, site });
    return node;
  }
}

/** What a value is a member of. */
type Within = 'array' | 'list' | undefined;

const isScalar = (value: unknown): boolean => !isArray(value) && !isObject(value);

/** Anything but an object that says more than its id. */
const isValue = (term: Term): boolean =>
  !isJsonNode(term) ||
  Object.keys(term.json).every((key) => key === '@context' || term.scope.keyword(key) === '@id');

const ownPrefixes = ({ definitions: { prefixes } }: Scope, site: Site) =>
  prefixes === site.prefixes ? undefined : prefixes;

/** Never changes an array of terms, because nodes may share it. */
function add(node: Draft, name: string, terms: Term[]): void {
  const earlier = node.properties.get(name);
  node.properties.set(name, earlier ? [...earlier, ...terms] : terms);
}

function markOrdered(terms: Term[], from: number): void {
  for (let i = from; i < terms.length; i++) {
    const term = terms[i];
    if (term?.type === 'literal') terms[i] = { ...term, ordered: true };
  }
}
