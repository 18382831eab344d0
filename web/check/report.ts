import { checkLines, checksAsCsv, USABILITY_WORDS } from '../../src/core/reports.js';
import type { CheckReport } from '../api/questions.js';
import { datasetSection } from '../ui/datasets.js';
import { box, button, disclosure, element, type Child } from '../ui/dom.js';
import { download } from '../ui/files.js';
import { warningNotice } from '../ui/problems.js';
import { capitalised, counted, figure } from '../ui/words.js';

const TONES = { ALL: 'good', SOME: 'good', CONDITIONAL: 'open', NONE: 'bad' } as const;

export function checkReport({ datasets, failed, warnings }: CheckReport, ...actions: Child[]) {
  const withUsability = (usability: string) =>
    datasets.filter(({ check }) => check.usability === usability);
  const [whole, partly] = [withUsability('ALL').length, withUsability('SOME').length];
  const headline =
    `You may use ${whole + partly === 0 ? 'none' : figure(whole + partly)} of ` +
    counted(datasets.length, 'dataset') +
    (partly === 0 ? '' : whole === 0 ? ', in part' : `, ${figure(partly)} only in part`);
  const sections = Object.entries(TONES).map(([usability, tone]) =>
    datasetSection(
      capitalised(USABILITY_WORDS[usability as keyof typeof TONES]),
      tone,
      withUsability(usability).map((each) => ({ ...each, lines: checkLines(each.check) })),
    ),
  );
  return element(
    'section',
    { className: 'card verdict', ariaLabel: 'Answer' },
    element('h2', { ariaLive: 'polite' }, headline),
    warningNotice(warnings),
    ...sections,
    failed.length > 0 &&
      disclosure(`${counted(failed.length, 'offer')} could not be read`, () =>
        box('', warningNotice(failed.map(({ problem }) => problem))),
      ),
    box(
      'actions',
      button('Download as CSV', () => download('usable.csv', checksAsCsv(datasets))),
      ...actions,
    ),
  );
}
