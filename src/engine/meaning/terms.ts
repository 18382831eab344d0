import { append } from '../../values/index.js';
import { FORMAT_PREFIX, hashDiagram, hashParts, type NodeHashes } from '../diagram/hash.js';
import { structureOf } from '../diagram/structure.js';
import type { Diagram, Duty } from '../types.js';
import type { Effects, MatchedRule } from './effects.js';
import type { RuleEvents } from './rule-events.js';

/** Hashes the meaning, and what the meaning ignores but a reader would not. */
export function termsFingerprintOf(effects: Effects, matcher: RuleEvents): string {
  const { builder, reading } = matcher;
  const { granted, forbidden, permissions, prohibitions } = effects;
  const hashOf = (events: Diagram) => hashDiagram(events, builder.hashes);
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
  return hashTerms(effects.permitted, effects.obligations, remarks, builder.hashes);
}

export function hashTerms(
  permitted: Diagram,
  obligations: readonly Duty[],
  remarks: readonly string[],
  known?: NodeHashes,
): string {
  const hashes = obligations.map(({ hash }) => hash);
  const sorted = [...new Set(remarks)].sort();
  return FORMAT_PREFIX + hashParts('terms', hashDiagram(permitted, known), hashes, sorted);
}

function unmatchedRules(
  label: string,
  rules: readonly MatchedRule[],
  matcher: RuleEvents,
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
function attachments(
  label: string,
  rules: readonly MatchedRule[],
  { builder }: RuleEvents,
): string[] {
  const attached = new Map<string, Diagram[]>();
  for (const { events, duties } of rules) {
    for (const { hash } of duties) append(attached, hash, events);
  }
  return [...attached].map(
    ([hash, events]) => `${label} ${hash} ${hashDiagram(builder.any(events), builder.hashes)}`,
  );
}
