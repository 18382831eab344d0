import type { Effects, MatchedRule } from './effects.js';
import { FORMAT_PREFIX, hashDiagram, hashParts } from './hash.js';
import type { RuleEvents } from './rule-events.js';
import { structureOf } from './structure.js';
import type { Diagram, Duty } from './types.js';

/** Hashes the meaning, and what the meaning ignores but a reader would not. */
export function termsFingerprintOf(effects: Effects, matcher: RuleEvents): string {
  const { builder, reading } = matcher;
  const { granted, forbidden, permissions, prohibitions } = effects;
  const idleProhibitions = builder.minus(forbidden, granted);
  const idlePermissions = reading.defaultEffect === 'PERMIT' && builder.minus(granted, forbidden);
  const remarks = [
    ...(idleProhibitions === false ? [] : [`forbids ${hashDiagram(idleProhibitions)}`]),
    ...(idlePermissions === false ? [] : [`grants ${hashDiagram(idlePermissions)}`]),
    ...(effects.isVoid ? [`void ${hashDiagram(granted)} ${hashDiagram(forbidden)}`] : []),
    ...unmatchedRules('permission', permissions, matcher),
    ...unmatchedRules('prohibition', prohibitions, matcher),
    ...attachments('duty', permissions, matcher),
    ...attachments('remedy', prohibitions, matcher),
  ];
  return hashTerms(effects.permitted, effects.obligations, remarks);
}

export function hashTerms(
  permitted: Diagram,
  obligations: readonly Duty[],
  remarks: readonly string[],
): string {
  const hashes = obligations.map(({ hash }) => hash);
  const sorted = [...new Set(remarks)].sort();
  return FORMAT_PREFIX + hashParts('terms', hashDiagram(permitted), hashes, sorted);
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
function attachments(label: string, rules: readonly MatchedRule[], matcher: RuleEvents): string[] {
  const attached = new Map<string, Diagram[]>();
  for (const { events, duties } of rules) {
    for (const { hash } of duties) {
      const group = attached.get(hash);
      if (group) group.push(events);
      else attached.set(hash, [events]);
    }
  }
  return [...attached].map(
    ([hash, events]) => `${label} ${hash} ${hashDiagram(matcher.builder.any(events))}`,
  );
}
