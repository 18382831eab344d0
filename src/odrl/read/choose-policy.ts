import { OdrlError } from '../../model/index.js';
import { expandPrefix } from '../contexts/prefixes.js';
import type { Graph, Term } from '../graph/graph.js';
import { has, idOf, type Description } from './description.js';
import type { FoundPolicy, PolicyIndex } from './find-policies.js';
import { RULE_KEYS } from './keys.js';
import { localName, nearest, quote } from './messages.js';
import { tidy } from './names.js';

const LISTED = 10;

/** The policies with that uid, or all without one. Never empty. */
export function selectPolicies(
  index: PolicyIndex,
  uid: string | undefined,
): readonly FoundPolicy[] {
  const { graph, policies, circular } = index;
  if (circular) {
    const message = `${quote(circular.id ?? '')} holds rules like a policy, but is also named as a rule.`;
    throw new OdrlError('INVALID_POLICY', message, circular.path || undefined);
  }
  if (policies.length === 0) throw noPolicy(graph);
  if (uid === undefined) return policies;
  const chosen = policies.filter(({ names, description }) =>
    [tidy(uid), expandPrefix(tidy(uid), description.prefixes)].some((name) => names.includes(name)),
  );
  if (chosen.length > 0) return chosen;
  throw new OdrlError(
    'NO_POLICY',
    `No policy has the uid ${quote(uid)}. The document holds ${list(policies)}.`,
  );
}

/** The one policy that a document is about. Those that it builds on do not count as others. */
export function choosePolicy(index: PolicyIndex, uid: string | undefined): FoundPolicy {
  const policies = selectPolicies(index, uid);
  const subordinate = new Set(policies.flatMap((policy) => referredTo(index, policy)));
  const children = policies.filter(
    ({ node, names }) => ![node, node.id ?? node, ...names].some((name) => subordinate.has(name)),
  );
  // Heirs that are all parents too form a cycle, which reading any one of them reports.
  const isCycle =
    children.length === 0 && policies.every(({ description }) => has(description, 'inheritFrom'));
  const [first, ...others] = isCycle
    ? policies.slice(0, 1)
    : children.length > 0
      ? children
      : policies;
  if (first && others.length === 0) return first;
  const advice =
    uid === undefined
      ? 'Pick one by its uid, or read them all.'
      : 'They share that uid, so read them all.';
  throw new OdrlError(
    'MULTIPLE_POLICIES',
    `The document holds ${policies.length} policies: ${list(policies)}. ${advice}`,
  );
}

/** A policy's parents, and the targets of its duties: that of `nextPolicy` is a policy. */
function referredTo(
  { descriptions }: PolicyIndex,
  { description, names }: FoundPolicy,
): (Term | string)[] {
  const under = (holder: Description, ...keys: string[]): Term[] =>
    keys.flatMap((key) => holder.properties.get(key) ?? []);
  const inside = (holders: Description[], ...keys: string[]): Description[] => [
    ...new Set(
      holders
        .flatMap((holder) => under(holder, ...keys))
        .flatMap((term) => (term.type === 'node' ? descriptions.of(term) : [])),
    ),
  ];
  const duties = [
    ...inside([description], 'duty', 'obligation'),
    ...inside(inside([description], 'permission'), 'duty'),
  ];
  const targets = duties.flatMap((duty) => under(duty, 'target'));
  return [...under(description, 'inheritFrom'), ...targets]
    .flatMap((term) => [term, idOf(term, description.prefixes) ?? term])
    .filter((name) => typeof name !== 'string' || !names.includes(name));
}

function list(policies: readonly FoundPolicy[]): string {
  const shown = policies.slice(0, LISTED).map(({ uid, node }) => {
    if (uid !== undefined) return quote(uid);
    return node.path ? `one without a uid at ${node.path}` : 'one without a uid';
  });
  const more = policies.length - shown.length;
  return shown.join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function noPolicy(graph: Graph): OdrlError {
  const message =
    'The document holds no ODRL policy: nothing has a policy type, a permission, a prohibition or an obligation.';
  for (const { types, properties, path } of graph.roots.slice(0, LISTED)) {
    const rule = types.map(localName).find((type) => /^(Permission|Prohibition)$/.test(type));
    if (rule !== undefined) {
      const hint = `It has a rule on its own. Write it as {"${rule.toLowerCase()}": …}.`;
      return new OdrlError('NO_POLICY', `${message} ${hint}`, path || undefined);
    }
    for (const key of properties.keys()) {
      const meant = nearest(localName(key), RULE_KEYS);
      if (meant === undefined) continue;
      const hint = `It has the key ${quote(key)}. Did you mean ODRL’s ${quote(meant)}?`;
      return new OdrlError('NO_POLICY', `${message} ${hint}`, path || undefined);
    }
  }
  return new OdrlError('NO_POLICY', message);
}
