import { CHANGES_BY_URGENCY } from '../../src/core/reports.js';
import type { Change } from '../api/questions.js';
import { datasetSection } from '../ui/datasets.js';
import type { Child } from '../ui/dom.js';
import { capitalised } from '../ui/words.js';

const TONES = { NARROWED: 'bad', CHANGED: 'open', REMOVED: 'bad', WIDENED: 'good', ADDED: 'good' };

export function changeSections(changes: readonly Change[]): Child[] {
  return CHANGES_BY_URGENCY.map((kind) =>
    datasetSection(
      capitalised(kind.toLowerCase()),
      TONES[kind],
      changes
        .filter((change) => change.kind === kind)
        .map((change) => ({ ...change, lines: change.differences.map(({ text }) => text) })),
    ),
  );
}
