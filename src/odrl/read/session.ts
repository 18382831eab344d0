import {
  limitExceeded,
  OdrlError,
  VERBATIM_NAME,
  type Dialect,
  type Limits,
} from '../../model/index.js';
import type { Term } from '../graph/graph.js';
import { describeOwn, idOf, merge, type Description, type Descriptions } from './description.js';
import { quote } from './messages.js';
import { NO_PREFIXES, type Names } from './names.js';
import { Warnings } from './warnings.js';

/** One value of a property, with its place and the prefixes in force there. */
export interface Item {
  readonly term: Term;
  readonly path: string;
  readonly prefixes: ReadonlyMap<string, string>;
}

/** A described node at the place where it is used. */
export interface Part extends Description {
  readonly path: string;
}

export function invalid(message: string, path: string): OdrlError {
  return new OdrlError('INVALID_POLICY', message, path === '' ? undefined : path);
}

export function pathTo(part: Part, key: string): string {
  return part.path === '' ? key : `${part.path}.${key}`;
}

export function itemsOf(part: Part, key: string): Item[] {
  const terms = part.properties.get(key);
  if (!terms) return [];
  return terms.map((term, index) => ({
    term,
    path:
      (term.type === 'node' ? term.path : undefined) ??
      pathTo(part, terms.length > 1 ? `${key}[${index}]` : key),
    // An id is expanded already, and a prefix must not be applied to the result.
    prefixes: term.type === 'node' ? NO_PREFIXES : (term.prefixes ?? part.prefixes),
  }));
}

export const isVerbatim = (term: Term): boolean =>
  term.type === 'literal' && term.datatype === VERBATIM_NAME;

/** A long text counts as several nodes, so that sharing one cannot multiply the work unseen. */
export function weightOf(term: Term): number {
  return 1 + ((term.type === 'literal' ? term.text : (term.id ?? '')).length >> 8);
}

/** The state of reading one policy: its warnings, and how much of the limits it has used. */
export class Session {
  private readonly collected = new Warnings();
  private readonly open = new Set<Description['properties']>();
  nodes = 0;
  isQualified = false;
  /** A rule was named, but its text was not there. */
  isIncomplete = false;

  readonly warn = this.collected.add;
  readonly warnings = this.collected.problems;

  constructor(
    readonly descriptions: Descriptions,
    readonly names: Names,
    readonly limits: Limits,
    /** In JSON a blank node's label is the author's; in RDF the parser may have made it up. */
    readonly isJson: boolean,
    readonly dialect: Dialect,
    /** Whether a vocabulary lists the members of a collection. */
    readonly knowsMembers: (name: string) => boolean,
  ) {}

  spend(nodes: number, path: string): void {
    this.nodes += nodes;
    if (this.nodes <= this.limits.expandedNodes) return;
    throw limitExceeded(
      'expandedNodes',
      this.limits.expandedNodes,
      'The policy',
      path || undefined,
    );
  }

  /**
   * What the document says about an item. Text is taken as the id that it spells. In JSON, refining
   * one of ODRL's terms in one place does not refine every other mention of it.
   */
  describe(item: Item, isOdrlTerm = false): Part {
    const { term, prefixes, path } = item;
    let description: Description | undefined;
    if (isOdrlTerm && this.isJson && (term.type === 'literal' || term.properties.size === 0)) {
      description = this.descriptions.standing(idOf(term, prefixes) ?? '');
      if (term.type === 'node' && term.types.length > 0) {
        description = merge(describeOwn(term), description ? [description] : []);
      }
    } else if (term.type === 'node') description = this.descriptions.of(term);
    else if (!isVerbatim(term)) description = this.descriptions.byId(idOf(term, prefixes) ?? '');
    description ??= undescribed(item);
    this.spend(weightOf(term) + (description.properties.size >> 4), path);
    const elsewhere = term.type === 'literal' || term.properties.size === 0;
    return { ...description, path: (elsewhere ? description.path : undefined) || path };
  }

  isDescribed({ term, prefixes }: Item): boolean {
    if (term.type === 'node' && term.properties.size + term.types.length > 0) return true;
    return !isVerbatim(term) && this.descriptions.byId(idOf(term, prefixes) ?? '') !== undefined;
  }

  /** As `describe`, for a rule or constraint, which may also be referred to by its `odrl:uid`. */
  describeOrFind(item: Item): Part {
    const part = this.describe(item);
    if (part.properties.size > Number(part.properties.has('uid'))) return part;
    const [uid] = itemsOf(part, 'uid');
    const reference = uid ?? item;
    const name = idOf(reference.term, reference.prefixes);
    if (name === undefined) return part;
    const byId = uid && this.describe(uid);
    if (byId && byId.id !== part.id && byId.properties.size > 0) return byId;
    const [node, ...others] = this.descriptions.byUid(name);
    if (others.length > 0) {
      throw invalid(
        `${others.length + 1} things have the uid ${quote(name)}, so it is unclear which is meant.`,
        item.path,
      );
    }
    return node ? this.describe({ ...item, term: node, path: node.path ?? item.path }) : part;
  }

  /** Reports the repaired keys of a part that is being read as ODRL. */
  reportKeys(part: Part): void {
    for (const [written, key] of part.respelt) {
      this.warn('KEY_SPELLING', `The key ${quote(written)} is read as ${quote(key)}.`, part.path);
    }
  }

  isOpen(part: Part): boolean {
    return this.open.has(part.properties);
  }

  /** Reads the inside of a part, refusing cycles and bounding the depth. */
  within<Result>(part: Part, what: string, read: () => Result): Result {
    if (this.isOpen(part)) throw invalid(`This ${what} contains itself.`, part.path);
    if (this.open.size >= this.limits.nesting) {
      throw limitExceeded('nesting', this.limits.nesting, `This ${what}`, part.path);
    }
    this.open.add(part.properties);
    try {
      return read();
    } finally {
      this.open.delete(part.properties);
    }
  }
}

function undescribed({ term, prefixes }: Item): Description {
  const id = term.type === 'literal' ? term.text : term.id;
  return { id, types: [], properties: new Map(), prefixes, respelt: [], path: undefined };
}
