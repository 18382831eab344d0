import type { Region } from '../api/compare.js';
import { box, element } from '../ui/dom.js';
import type { Colouring } from './regions.js';
import type { RangeCells } from './scale.js';

const TICKS_LABELLED = 8;

/** Ticks are evenly spaced, so that a day beside a decade can still be seen. */
const percent = (scale: RangeCells, step: number) => `${(100 * step) / (scale.ticks.length + 1)}%`;

function placed(className: string, left: string, text?: string): HTMLElement {
  const node = element('span', { className }, text);
  node.style.left = left;
  return node;
}

/** The first and last cell of each stretch of one region. */
function runsOf(colouring: Colouring, region: Region): [number, number][] {
  const runs: [number, number][] = [];
  colouring.forEach((found, cell) => {
    if (found !== region) return;
    const last = runs.at(-1);
    if (last?.[1] === cell - 1) last[1] = cell;
    else runs.push([cell, cell]);
  });
  return runs;
}

/** A bar, with a filled dot at each end that it includes and a hollow one at each that it does not. */
export function bar(scale: RangeCells, colouring: Colouring): HTMLElement {
  const track = element('div', { className: 'track', ariaHidden: 'true' });
  if (scale.ticks.length <= TICKS_LABELLED) {
    track.append(...scale.ticks.map((_, tick) => placed('rule-line', percent(scale, tick + 1))));
  }
  for (const region of new Set(colouring)) {
    if (!region) continue;
    for (const [first, last] of runsOf(colouring, region)) {
      const [from, to] = [Math.ceil(first / 2), Math.floor(last / 2) + 1];
      const segment = placed(`segment ${region}`, percent(scale, from));
      segment.style.width = percent(scale, to - from);
      segment.classList.toggle('no-start', first === 0);
      segment.classList.toggle('no-end', last === colouring.length - 1);
      track.append(segment);
    }
  }
  scale.ticks.forEach((_, tick) => {
    const [before, at, after] = colouring.slice(2 * tick, 2 * tick + 3);
    // Where the bar merely changes colour, it does not end.
    if (before && after && at && (at === before || at === after)) return;
    const region = at ?? before ?? after;
    if (region) track.append(placed(`end ${region}${at ? '' : ' open'}`, percent(scale, tick + 1)));
  });
  return track;
}

export function axis(scale: RangeCells): HTMLElement {
  const every = Math.ceil(scale.ticks.length / TICKS_LABELLED);
  const labels = scale.ticks.flatMap(({ label }, tick) =>
    tick % every === 0 ? [placed('tick', percent(scale, tick + 1), label)] : [],
  );
  const node = box('axis', ...labels);
  node.ariaHidden = 'true';
  node.style.setProperty('--ticks', String(labels.length));
  return node;
}

/** What the bars show of one region, in words; empty when they show none of it. */
export function rangeWords(scale: RangeCells, colouring: Colouring, region: Region): string {
  const label = (tick: number) => scale.ticks[tick]?.label ?? '';
  const isTick = (cell: number) => cell % 2 === 1;
  const phrases = runsOf(colouring, region).map(([first, last]) => {
    if (first === last && isTick(first)) return `exactly ${label((first - 1) / 2)}`;
    const ends = [
      first > 0 && `${isTick(first) ? '≥' : '>'} ${label(Math.ceil(first / 2) - 1)}`,
      last < colouring.length - 1 && `${isTick(last) ? '≤' : '<'} ${label(Math.floor(last / 2))}`,
    ];
    return ends.filter(Boolean).join(' and ') || 'any value';
  });
  return phrases.join(', or ');
}
