import { append } from '../../values/index.js';
import { hashParts, type Hasher } from '../diagram/hash.js';
import { structureOf } from '../diagram/structure.js';
import type { Duty, EventNode } from '../types.js';
import type { Effects, MatchedRule } from './effects.js';
import type { RuleEvents } from './rule-events.js';

/** Hashes the meaning, and what the meaning ignores but a reader would not. */
export function termsFingerprintOf<Node extends EventNode>(
  effects: Effects<Node>,
  matcher: RuleEvents<Node>,
): string {
  const { builder, reading } = matcher;
  const { granted, forbidden, permissions, prohibitions } = effects;
  const hashOf = (events: Node | boolean) => builder.hash(events);
  const idleProhibitions = builder.minus(forbidden, granted);
  const idlePermissions = reading.defaultEffect === 'PERMIT' && builder.minus(granted, forbidden);
  const remarks = [
    ...(idleProhibitions === false ? [] : [`forbids ${hashOf(idleProhibitions)}`]),
    ...(idlePermissions === false ? [] : [`grants ${hashOf(idlePermissions)}`]),
    ...(effects.isVoid ? [`void ${hashOf(granted)} ${hashOf(forbidden)}`] : []),
    ...unmatchedRules('permission', permissions, matcher),
    ...unmatchedRules('prohibition', prohibitions, matcher),
    ...attachments('duty', permissions, matcher),
    ...attachments('remedy', prohibitions, matcher),
  ];
  return hashTerms(effects.permitted, effects.obligations, remarks, builder);
}

export function hashTerms<Node extends EventNode>(
  permitted: Node | boolean,
  obligations: readonly Duty[],
  remarks: readonly string[],
  hasher: Hasher<Node>,
): string {
  const hashes = obligations.map(({ hash }) => hash);
  const sorted = [...new Set(remarks)].sort();
  return hasher.prefix + hashParts('terms', hasher.hash(permitted), hashes, sorted);
}

function unmatchedRules<Node extends EventNode>(
  label: string,
  rules: readonly MatchedRule<Node>[],
  matcher: RuleEvents<Node>,
): string[] {
  return rules
    .filter(({ events }) => events === false)
    .map(({ rule, duties }) => {
      const structure = structureOf(rule, matcher.reading);
      return `${label} ${hashParts(
        structure,
        duties.map(({ hash }) => hash),
      )}`;
    });
}

/** Each duty, with all the events that it is attached to. */
function attachments<Node extends EventNode>(
  label: string,
  rules: readonly MatchedRule<Node>[],
  { builder }: RuleEvents<Node>,
): string[] {
  const attached = new Map<string, (Node | boolean)[]>();
  for (const { events, duties } of rules) {
    for (const { hash } of duties) append(attached, hash, events);
  }
  return [...attached].map(
    ([hash, events]) => `${label} ${hash} ${builder.hash(builder.any(events))}`,
  );
}
