import { ANY_EVENT, limitExceeded, OdrlError, type Policy, type Rule } from '../../model/index.js';
import { flatMap, sha256 } from '../../values/index.js';
import { sizeOf, withShared } from './compact.js';
import { idOf, isBlank } from './description.js';
import { describePolicy, type FoundPolicy, type PolicyIndex } from './find-policies.js';
import { didYouMean, quote } from './messages.js';
import { tidy } from './names.js';
import type { ReadOptions } from './options.js';
import { readOwnPolicy, type OwnPolicy } from './policy.js';
import { reportGaps } from './rule.js';
import { invalid, itemsOf, type Item, type Part, type Session } from './session.js';

/** Reads a policy together with its ancestors, each of them once. */
export class Lineage {
  /** The parents that came from outside the document. */
  readonly supplied = new Map<string, Policy>();
  private readonly done = new Map<FoundPolicy['node'], Policy>();
  private readonly open = new Set<FoundPolicy['node']>();

  constructor(
    private readonly session: Session,
    private readonly index: PolicyIndex,
    private readonly findParent: ReadOptions['findParent'],
  ) {}

  async read(found: FoundPolicy): Promise<Policy> {
    const known = this.done.get(found.node);
    if (known) return known;
    const part = this.partOf(found);
    const own = readOwnPolicy(this.session, part);
    const parents = new Set<Policy>();
    this.open.add(found.node);
    for (const item of itemsOf(part, 'inheritFrom')) parents.add(await this.readParent(item));
    this.open.delete(found.node);

    const policy = assemble(this.session, found.uid, own, [...parents], part.path);
    this.done.set(found.node, policy);
    return policy;
  }

  /** `party odrl:assigneeOf policy` says the same as `policy odrl:assignee party`. */
  private partOf({ description }: FoundPolicy): Part {
    const properties = new Map(description.properties);
    const parties = this.index.inverse.get(description.id ?? '') ?? [];
    for (const role of ['assignee', 'assigner']) {
      const added = parties.filter(([key]) => key === role).map(([, party]) => party);
      if (added.length > 0) properties.set(role, [...(properties.get(role) ?? []), ...added]);
    }
    return { ...description, properties, path: description.path ?? '' };
  }

  private async readParent(item: Item): Promise<Policy> {
    const uid = tidy(idOf(item.term, item.prefixes) ?? '');
    const local = this.findInDocument(item, uid);
    if (local) {
      const { nesting } = this.session.limits;
      if (this.open.has(local.node))
        throw invalid(`The policy ${quote(uid)} inherits from itself.`, item.path);
      if (this.open.size >= nesting)
        throw limitExceeded('nesting', nesting, 'The chain of parents', item.path);
      return this.read(local);
    }
    const parent =
      this.supplied.get(uid) ?? (isBlank(uid) ? undefined : await this.findParent?.(uid));
    if (parent) {
      this.supplied.set(uid, parent);
      return parent;
    }
    const where = this.findParent
      ? 'neither in this document nor registered'
      : 'not in this document';
    const others = [...this.open].map(({ id }) => id);
    const candidates = flatMap(this.index.policies.slice(0, 20), ({ names }) => names);
    const hint =
      uid.length > 200
        ? ''
        : didYouMean(
            uid,
            candidates.filter((name) => !others.includes(name)),
          );
    throw new OdrlError(
      'UNRESOLVED_PARENT',
      `The parent ${quote(uid)} is ${where}.${hint}`,
      item.path,
    );
  }

  private findInDocument({ term, path }: Item, uid: string): FoundPolicy | undefined {
    const { byName, descriptions } = this.index;
    if (term.type === 'node' && term.properties.size > 0) return describePolicy(descriptions, term);
    const matches = byName.get(uid) ?? [];
    if (matches.length > 1) {
      throw invalid(
        `${matches.length} policies have the uid ${quote(uid)}, so the parent is unclear.`,
        path,
      );
    }
    // Only an id and a type is a mention of a policy that is kept elsewhere.
    return matches.find(({ description }) => description.properties.size > 0);
  }
}

/** What stands on a policy or on any of its ancestors applies to the rules of all of them. */
function assemble(
  session: Session,
  uid: string | undefined,
  own: OwnPolicy,
  parents: readonly Policy[],
  path: string,
): Policy {
  const shared = parents.reduce(
    (all, parent) => withShared(all, parent.shared ?? ANY_EVENT),
    own.shared,
  );
  const sharedSize = sizeOf(shared);
  const rules = (key: 'permissions' | 'prohibitions' | 'obligations'): Rule[] => {
    const inherited = flatMap(parents, (parent) => parent[key]);
    for (const rule of inherited) session.spend(1 + sizeOf(rule), path);
    return [...own[key], ...inherited].map((written) => {
      session.spend(sharedSize, path);
      const rule = sharedSize === 0 ? written : withShared(written, shared);
      reportGaps(session, rule);
      return rule;
    });
  };
  const permissions = rules('permissions');
  const prohibitions = rules('prohibitions');
  const obligations = rules('obligations');
  const assigners = flatMap(
    flatMap([shared, ...permissions, ...prohibitions, ...obligations], (rule) => rule.assigners),
    ({ name, refinements }) => name ?? (refinements.length > 0 ? nameless(refinements) : []),
  );
  const conflict = settleConflict(
    session,
    [...own.conflicts, ...flatMap(parents, (p) => p.conflict ?? [])],
    path,
  );
  const clauses = [...new Set([...own.clauses, ...flatMap(parents, (p) => p.clauses ?? [])])];
  const profiles = [...new Set([...own.profiles, ...flatMap(parents, (p) => p.profiles ?? [])])];
  const links = [...new Set(flatMap(parents, (p) => p.links ?? []))];
  const isIncomplete = session.isIncomplete || parents.some((parent) => parent.isIncomplete);
  const isQualified = session.isQualified || parents.some((parent) => parent.isQualified);
  return {
    assigners: [...new Set(assigners)].sort(),
    permissions,
    prohibitions,
    obligations,
    ...(uid !== undefined && { uid }),
    ...(conflict !== undefined && { conflict }),
    ...(sharedSize > 0 && { shared }),
    ...(clauses.length > 0 && { clauses }),
    ...(profiles.length > 0 && { profiles: profiles.sort() }),
    ...(links.length > 0 && { links }),
    ...(isIncomplete && { isIncomplete }),
    ...(isQualified && { isQualified }),
  };
}

/** Offers from two assigners that have no names must not count as coming from the same one. */
function nameless(refinements: Rule['constraints']): string {
  return `_:${sha256(JSON.stringify(refinements)).slice(0, 32)}`;
}

/** ODRL makes a policy with several strategies void on conflict, which is what `invalid` says. */
function settleConflict(
  session: Session,
  strategies: OwnPolicy['conflicts'],
  path: string,
): Policy['conflict'] {
  if (new Set(strategies).size <= 1) return strategies[0];
  const message =
    'The policy has or inherits different conflict strategies. It is read as "invalid".';
  session.warn('CONFLICT_STRATEGIES_DIFFER', message, path);
  return 'invalid';
}
