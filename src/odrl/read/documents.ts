import {
  completeLimits,
  limitExceeded,
  OdrlError,
  type DocumentSource,
  type Policy,
  type Problem,
} from '../../model/index.js';
import { append } from '../../values/index.js';
import { enclosedIn, relocated, showsPolicy } from '../graph/enclosed.js';
import { parseSyntax, toGraph, type Syntax } from '../graph/parse.js';
import { AS_IT_IS, withLines, type Locate } from '../graph/places.js';
import { choosePolicy, selectPolicies } from './choose-policy.js';
import { indexPolicies, type FoundPolicy, type PolicyIndex } from './find-policies.js';
import { quote } from './messages.js';
import type { ReadOptions, ReadPolicy } from './options.js';

/** A document with policies: the one that was given, or one of those inside it. */
interface Part {
  readonly index: PolicyIndex;
  readonly locate: Locate;
  readonly warnings: readonly Problem[];
}

type Read = (index: PolicyIndex, found: FoundPolicy, options: ReadOptions) => Promise<ReadPolicy>;

/** A string in a block is as deep as documents are looked for. */
const DEEPEST = 2;

/**
 * The policies of a document or, where it has none, of the documents inside it. Each of those has
 * a graph of its own, because examples and requests reuse ids for different things.
 */
export class Documents {
  /** In document order. A refusal stands for a broken document that shows a policy. */
  private readonly entries: (FoundPolicy | OdrlError)[] = [];
  private readonly parts = new Map<FoundPolicy, Part>();
  private readonly byName = new Map<string, FoundPolicy[]>();
  private readonly parents = new Map<FoundPolicy, ReadPolicy>();
  private readonly skipped: Problem[] = [];

  private constructor(
    private readonly outer: PolicyIndex,
    private readonly options: ReadOptions,
  ) {}

  static async open(source: DocumentSource, options: ReadOptions): Promise<Documents> {
    const syntax = await parseSyntax(source, options);
    const locate = 'origin' in syntax ? withLines(syntax) : AS_IT_IS;
    const graph = await toGraph(syntax, options).catch((error: unknown) => {
      throw relocated(error, locate);
    });
    const documents = new Documents(indexPolicies(graph), options);
    await documents.add(syntax, { index: documents.outer, locate, warnings: [] }, 0);
    return documents;
  }

  private async add(syntax: Syntax, part: Part, depth: number): Promise<void> {
    const { index, locate } = part;
    for (const found of index.policies) {
      this.entries.push(found);
      this.parts.set(found, part);
      if (depth > 0) for (const name of found.names) append(this.byName, name, found);
    }
    if (index.circular && depth > 0) selectPolicies(index, undefined);
    if (index.policies.length > 0 || index.circular || depth === DEEPEST) return;

    const { documents, skipped } = enclosedIn(syntax, this.options);
    for (const warning of skipped) this.skipped.push(locate(warning));
    for (const enclosed of documents) {
      let outwards = enclosed.locator();
      const place: Locate = (problem) => locate(outwards(problem));
      try {
        const inner = await enclosed.parse();
        outwards = enclosed.locator(inner);
        const own = indexPolicies(await toGraph(inner, this.options));
        await this.add(
          inner,
          { index: own, locate: place, warnings: enclosed.warnings },
          depth + 1,
        );
      } catch (error) {
        const refusal = relocated(error, place);
        if (refusal.code !== 'SYNTAX_ERROR' || showsPolicy(enclosed.text))
          this.entries.push(refusal);
      }
    }
  }

  /** The policies with that uid, or all policies and refusals. Never empty. */
  select(): readonly (FoundPolicy | OdrlError)[] {
    const selected = this.among(selectPolicies);
    return this.options.uid === undefined ? this.entries : selected;
  }

  /** The one policy that is meant. Without a uid, a broken one may be it. */
  choose(): FoundPolicy {
    const [refusal] = this.refusals();
    if (refusal && this.options.uid === undefined) throw refusal;
    return this.among(choosePolicy);
  }

  private refusals(): OdrlError[] {
    return this.entries.filter((entry) => entry instanceof OdrlError);
  }

  private among<Choice>(pick: (index: PolicyIndex, uid: string | undefined) => Choice): Choice {
    if (this.outer.policies.length > 0) return pick(this.outer, this.options.uid);
    const [first] = this.parts.values();
    try {
      const index = { ...(first?.index ?? this.outer), policies: [...this.parts.keys()] };
      return pick(index, this.options.uid);
    } catch (error) {
      if (!(error instanceof OdrlError) || error.code !== 'NO_POLICY') throw error;
      const [unread] = this.skipped;
      const explained =
        unread && new OdrlError(error.code, `${error.message} ${unread.message}`, unread.path);
      throw this.refusals()[0] ?? explained ?? error;
    }
  }

  indexOf(found: FoundPolicy): PolicyIndex {
    return this.parts.get(found)?.index ?? this.outer;
  }

  /** Reads a policy, with its warnings and its refusal at their places in the file. */
  async read(found: FoundPolicy, read: Read, readParent = read): Promise<ReadPolicy> {
    const { locate = AS_IT_IS, warnings = [] } = this.parts.get(found) ?? {};
    let result: ReadPolicy;
    try {
      result = await this.readWithParents(found, read, readParent, []);
    } catch (error) {
      throw relocated(error, locate);
    }
    if (locate === AS_IT_IS && this.indexOf(found) === this.outer) return result;
    // Without a uid, each refusal is reported on its own.
    const broken = this.options.uid === undefined ? [] : this.refusals().slice(0, 20);
    const unread = broken.map(({ message, path }) => ({ code: 'NOT_READ', message, path }));
    const own = [...warnings, ...result.warnings].map(locate);
    return { ...result, warnings: [...own, ...this.skipped, ...unread] };
  }

  /** A parent may stand in another block or string, and is then no parent from outside. */
  private async readWithParents(
    found: FoundPolicy,
    read: Read,
    readParent: Read,
    heirs: readonly FoundPolicy[],
  ): Promise<ReadPolicy> {
    const { options } = this;
    if (this.byName.size === 0) return read(this.indexOf(found), found, options);
    const outside = new Map<string, Policy>();
    const findParent = async (uid: string): Promise<Policy | undefined> => {
      const [parent, ...others] = (this.byName.get(uid) ?? []).filter(
        ({ description }) => description.properties.size > 0,
      );
      if (!parent) {
        const policy = await options.findParent?.(uid);
        if (policy) outside.set(uid, policy);
        return policy;
      }
      const line = [...heirs, found];
      if (others.length > 0 || line.includes(parent)) {
        const fault = others.length > 0 ? 'is the uid of several policies' : 'inherits from itself';
        throw new OdrlError('INVALID_POLICY', `The parent ${quote(uid)} ${fault}.`);
      }
      const { nesting } = completeLimits(options.limits);
      if (line.length >= nesting) throw limitExceeded('nesting', nesting, 'The chain of parents');
      const known =
        this.parents.get(parent) ??
        (await this.readWithParents(parent, readParent, readParent, line).catch(
          (error: unknown) => {
            // Its path would be taken for one in the heir.
            throw relocated(error, (problem) => ({
              ...problem,
              message: `In the parent ${quote(uid)}: ${problem.message}`,
              path: undefined,
            }));
          },
        ));
      this.parents.set(parent, known);
      for (const [name, policy] of Object.entries(known.parents)) outside.set(name, policy);
      return known.policy;
    };
    const result = await read(this.indexOf(found), found, { ...options, findParent });
    return { ...result, parents: Object.fromEntries(outside) };
  }
}
