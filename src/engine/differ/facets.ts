import { ACTION, type Reading, type Rule } from '../../model/index.js';
import { append, flatMap } from '../../values/index.js';
import { allDuties } from '../meaning/duty.js';
import type { RuleEvents } from '../meaning/rule-events.js';
import type { Diagram } from '../types.js';
import { describeAll, operandLabel, phraseOf, valueOf } from '../words/describe-part.js';
import { operandsOf, partsOf, ruleOf, type Part } from '../written/parts.js';

/** All that a rule says about one role or operand, or about several that it ties together. */
export interface Facet {
  readonly topic: string;
  /** The role, if that is the topic. */
  readonly role?: string;
  readonly parts: readonly Part[];
  readonly events: Diagram;
}

/** A rule, laid out to be held against another. */
export interface Outline {
  readonly rule: Rule;
  readonly reading: Reading;
  readonly facets: ReadonlyMap<string, Facet>;
  readonly duties: readonly Outline[];
  /** Equal when the duties mean the same. */
  readonly dutyKey: string;
}

export function outlineOf(rule: Rule, matcher: RuleEvents): Outline {
  const { builder, reading } = matcher;
  const byTopic = new Map<string, { part: Part; events: Diagram }[]>();
  for (const part of partsOf(rule)) {
    const events = matcher.of(ruleOf(part));
    if (events !== true) append(byTopic, topicOf(part), { part, events });
  }
  const facets = new Map<string, Facet>();
  for (const [topic, all] of byTopic) {
    const parts = all.map(({ part }) => part);
    const role = parts.find((part) => part.type === 'role')?.role;
    facets.set(topic, { topic, role, parts, events: builder.all(all.map(({ events }) => events)) });
  }
  return {
    rule,
    reading,
    facets,
    duties: rule.duties.map((duty) => outlineOf(duty, matcher)),
    dutyKey: allDuties(rule.duties, matcher)
      .map(({ hash }) => hash)
      .join(),
  };
}

function topicOf(part: Part): string {
  if (part.type === 'role') return operandLabel(part.role);
  const labels = operandsOf(part).map(({ operand, scope }) => operandLabel(operand, scope));
  return [...new Set(labels)].sort().join(', ');
}

export const ACTION_TOPIC = operandLabel(ACTION);

/** Two contradictions have the same events, but a reader would tell them apart. */
export function areAlike(a: Facet, b: Facet | undefined): boolean {
  if (a.events !== b?.events) return false;
  return a.events !== false || JSON.stringify(a.parts) === JSON.stringify(b.parts);
}

/** Without its topic, where that loses nothing: `≥ 18 and < 65`. */
export function describeFacet({ parts }: Facet, reading: Reading): string {
  const phrases = flatMap(parts, (part) => phraseOf(part, reading) ?? []);
  return phrases.length === parts.length
    ? phrases.map(valueOf).join(' and ')
    : describeAll(parts, reading, ' and ');
}

/** The outline of the rule that stands for two which differ in one facet at most. */
function unite(a: Outline, b: Outline, topic: string, matcher: RuleEvents): Outline | undefined {
  const [x, y] = [a.facets.get(topic)!, b.facets.get(topic)!];
  const [first, second] = [x.parts[0]!, y.parts[0]!];
  if (x.events === false || y.events === false) return undefined;
  const events = matcher.builder.or(x.events, y.events);
  let part: Part;
  if (x.parts.length > 1 || y.parts.length > 1) return undefined;
  if (first.type === 'role' && second.type === 'role') {
    part = { ...first, choices: [...first.choices, ...second.choices] };
  } else if (first.type === 'constraint' && second.type === 'constraint') {
    if (first.scope !== second.scope) return undefined;
    const operands = flatMap([first.constraint, second.constraint], (one) =>
      one.type === 'or' ? one.operands : one,
    );
    part = { ...first, constraint: { type: 'or', operands } };
  } else return undefined;
  const facet = events === x.events ? x : events === y.events ? y : { ...x, parts: [part], events };
  const facets = new Map(a.facets).set(topic, facet);
  if (events === true) facets.delete(topic);
  return { ...a, facets };
}

/** One rule for each value and one rule with a list of them say the same, so they become that. */
export function withListsJoined(
  written: readonly Outline[],
  idOf: (events: Diagram) => number,
  matcher: RuleEvents,
  keptApart?: string,
): readonly Outline[] {
  let outlines = written;
  for (const topic of new Set(flatMap(written, ({ facets }) => [...facets.keys()]))) {
    if (outlines.length < 2 || topic === keptApart) continue;
    const joined: Outline[] = [];
    const places = new Map<string, number>();
    for (const outline of outlines) {
      matcher.builder.budget.spend();
      const rest = outline.facets.has(topic) ? keyOf(outline, idOf, topic) : undefined;
      const place = rest === undefined ? undefined : places.get(rest);
      const both = place === undefined ? undefined : unite(joined[place]!, outline, topic, matcher);
      if (both) joined[place!] = both;
      else if (joined.push(outline) && rest !== undefined) places.set(rest, joined.length - 1);
      if (both && !both.facets.has(topic)) places.delete(rest!);
    }
    outlines = joined;
  }
  return outlines;
}

/** Equal for rules that are alike in their duties, and in every facet but the one `ignored`. */
export function keyOf(outline: Outline, idOf: (events: Diagram) => number, ignored?: string) {
  const facets = [...outline.facets.values()].filter(({ topic }) => topic !== ignored);
  const ids = facets.map(({ events, parts }) => (events ? idOf(events) : JSON.stringify(parts)));
  return `${ids.sort().join()} ${outline.dutyKey}`;
}
