import { visit } from 'jsonc-parser';
import { isArray, isObject, setMember } from './json-value.js';
import { spacedJson } from './no-break.js';
import { withoutSpans, type Span } from './translation.js';

/** Members to leave out of a JSON value: for each object its keys, and for each array its indexes. */
export class Omissions {
  private readonly members = new Map<unknown, Set<string | number>>();

  get isEmpty(): boolean {
    return this.members.size === 0;
  }

  add(container: object, member: string | number): void {
    this.members.set(container, (this.members.get(container) ?? new Set()).add(member));
  }

  of(container: unknown): ReadonlySet<string | number> | undefined {
    return this.members.get(container);
  }
}

/** A deep copy without the omitted members. */
export function copyWithout(value: unknown, omissions = new Omissions()): unknown {
  if (!isArray(value) && !isObject(value)) return value;
  const omitted = omissions.of(value);
  if (isArray(value)) {
    const kept = omitted ? value.filter((_, index) => !omitted.has(index)) : value;
    return kept.map((member) => copyWithout(member, omissions));
  }
  const copy = {};
  for (const key of Object.keys(value)) {
    if (!omitted?.has(key)) setMember(copy, key, copyWithout(value[key], omissions));
  }
  return copy;
}

interface Frame {
  readonly container: unknown;
  readonly omitted: ReadonlySet<string | number> | undefined;
  /** Recorded only where something is omitted. */
  readonly members: { readonly start: number; end: number; readonly omit: boolean }[];
  member: string | number;
}

/** `text`, which parses to `value`, without the omitted members. Every other character stays. */
export function cutFromText(text: string, value: unknown, omissions: Omissions): string {
  if (omissions.isEmpty) return text;
  const cuts: Span[] = [];
  const parents: Frame[] = [];
  let frame: Frame = { container: [value], omitted: undefined, members: [], member: -1 };

  const beginMember = (member: string | number, start: number): void => {
    frame.member = member;
    if (frame.omitted) frame.members.push({ start, end: start, omit: frame.omitted.has(member) });
  };
  const beginValue = (start: number): void => {
    if (typeof frame.member === 'number') beginMember(frame.member + 1, start);
  };
  const endValue = (end: number): void => {
    const last = frame.members.at(-1);
    if (last) last.end = end;
  };
  const open = (start: number): void => {
    beginValue(start);
    const container = (frame.container as Record<string | number, unknown>)[frame.member];
    parents.push(frame);
    frame = { container, omitted: omissions.of(container), members: [], member: -1 };
  };
  const close = (bracket: number): void => {
    for (const cut of cutsOf(frame.members, bracket)) cuts.push(cut);
    frame = parents.pop() ?? frame;
    endValue(bracket + 1);
  };

  visit(
    spacedJson(text),
    {
      onObjectBegin: open,
      onArrayBegin: open,
      onObjectEnd: close,
      onArrayEnd: close,
      onObjectProperty: beginMember,
      onLiteralValue(_value, start, length) {
        beginValue(start);
        endValue(start + length);
      },
    },
    { allowTrailingComma: true },
  );

  return withoutSpans(text, cuts);
}

/** A member goes with the comma before it, or with the one after it when none is kept before it. */
function cutsOf(members: Frame['members'], bracket: number): Span[] {
  const firstKept = members.findIndex(({ omit }) => !omit);
  return members.flatMap(({ start, end, omit }, index) => {
    if (!omit) return [];
    if (firstKept >= 0 && index > firstKept)
      return { start: members[index - 1]?.end ?? start, end };
    return { start, end: members[index + 1]?.start ?? bracket };
  });
}
