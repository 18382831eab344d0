import type { Kind } from './workloads.js';

/** The first pages of one class of queries. Times are in milliseconds, and work is the mean. */
export interface ClassFigures {
  readonly type: string;
  readonly p50: number;
  readonly p95: number;
  readonly indexRows: number;
  readonly candidates: number;
  readonly results: number;
}

export interface SearchFigures {
  readonly kind: Kind;
  readonly p95: number;
  /** The time of page 100 over that of page 1, where there is a page 100. */
  readonly deepPage: number | undefined;
  readonly classes: readonly ClassFigures[];
}

export interface ReadFigures {
  readonly floor: number;
  readonly equivalent: number;
  readonly searches: readonly SearchFigures[];
  readonly scan: number;
  readonly answersChecked: number;
  readonly groups: number;
  readonly statistics: number;
}

/** One workload at one size. A registry that was already full has no rates. */
export interface Figures extends ReadFigures {
  readonly size: number;
  readonly rates?: { readonly registering: number; readonly expanding: number };
  readonly meanings: number;
  readonly shapes: number;
  readonly bytes: number;
  readonly megabytes: number;
}

type Row = readonly [label: string, target: string, cell: (figures: Figures) => string];

const whole = (value: number) => Math.round(value).toLocaleString('en');
const marked = (text: string, met: boolean) => (met ? text : `**${text}**`);

function overFloor(label: string, most: number, timeOf: (figures: Figures) => number): Row {
  const cell = (figures: Figures) => {
    const ratio = timeOf(figures) / figures.floor;
    return marked(`${timeOf(figures).toFixed(1)} (${ratio.toFixed(1)}×)`, ratio <= most);
  };
  return [`${label}, ms (× floor)`, `≤ ${most}×`, cell];
}

const atMost = (value: number, most: number) => marked(whole(value), value <= most);
const percent = (share: number, least: number) => marked(`${whole(100 * share)}%`, share >= least);

function rowsFor(first: Figures): Row[] {
  const gain = ({ scan, searches }: Figures) => scan / Math.max(...searches.map(({ p95 }) => p95));
  const deepest = ({ searches }: Figures) =>
    Math.max(...searches.map(({ deepPage = 0 }) => deepPage));
  return [
    ['Meanings; shapes', '', ({ meanings, shapes }) => `${whole(meanings)}; ${shapes}`],
    ['Floor, ms', '', ({ floor }) => floor.toFixed(2)],
    overFloor('Equivalent p50', 2.5, ({ equivalent }) => equivalent),
    ...first.searches.map(({ kind }, at) =>
      overFloor(`${kind} p95`, 8, ({ searches }) => searches[at]!.p95),
    ),
    ['Scan, ms', '', ({ scan }) => whole(scan)],
    [
      'Scan over the slowest p95',
      '≥ 100×',
      (each) => marked(`${whole(gain(each))}×`, gain(each) >= 100),
    ],
    [
      'Page 100 over page 1, worst',
      '≤ 2×',
      (each) => (deepest(each) ? marked(`${deepest(each).toFixed(2)}×`, deepest(each) <= 2) : ''),
    ],
    overFloor('`duplicateGroups` p50', 50, ({ groups }) => groups),
    overFloor('`statistics` p50', 50, ({ statistics }) => statistics),
    ['`registerPolicies`, a second', '', ({ rates }) => (rates ? whole(rates.registering) : '')],
    ['`jsonld.expand`, a second', '', ({ rates }) => (rates ? whole(rates.expanding) : '')],
    [
      'Registering over expanding',
      '≥ 30%',
      ({ rates }) => (rates ? percent(rates.registering / rates.expanding, 0.3) : ''),
    ],
    [
      `Registering over its rate at ${whole(first.size)}`,
      '≥ 70%',
      ({ rates }) =>
        rates && first.rates ? percent(rates.registering / first.rates.registering, 0.7) : '',
    ],
    ['Peak memory of the server, MB', '≤ 500', ({ megabytes }) => atMost(megabytes, 500)],
    ['Bytes a policy beside its document', '≤ 2,000', ({ bytes }) => atMost(bytes, 2000)],
    ['Answers checked against the scan', '', ({ answersChecked }) => whole(answersChecked)],
  ];
}

function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const lines = [header, header.map(() => '---'), ...rows];
  return lines.map((cells) => `| ${cells.join(' | ')} |\n`).join('');
}

/** Markdown for one workload: its sizes side by side, and the work at the last. Misses are bold. */
export function report(workload: string, sizes: readonly Figures[]): string {
  const [first, last] = [sizes[0], sizes.at(-1)];
  if (!first || !last) return `${workload}: the registry is already larger than every size.\n`;
  const targets = table(
    [workload, 'Target at 1M', ...sizes.map(({ size }) => whole(size))],
    rowsFor(first).map(([label, target, cell]) => [label, target, ...sizes.map(cell)]),
  );
  const work = table(
    [
      `${workload}, ${whole(last.size)}`,
      'p50, p95 ms',
      'Index rows',
      'Candidates',
      'Results',
      'Candidates a result',
    ],
    last.searches.flatMap(({ kind, classes }) =>
      classes.map(({ type, p50, p95, indexRows, candidates, results }) => [
        `${kind}, ${type}`,
        `${p50.toFixed(1)}, ${p95.toFixed(1)}`,
        ...[indexRows, candidates, results].map(whole),
        results > 0 ? (candidates / results).toFixed(2) : '',
      ]),
    ),
  );
  return `${targets}\n${work}`;
}
