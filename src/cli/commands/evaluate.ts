import {
  evaluate,
  normalise,
  type EvaluateOptions,
  type Event,
  type Fact,
} from '../../library/index.js';
import { shortName } from '../../model/index.js';
import { optionsOf, readJson, readPolicyFile } from '../documents.js';
import { about, CommandError, EXIT, problemLine } from '../exit.js';
import { checkExpected } from '../expect.js';
import { nameOf } from '../files.js';
import type { OfflineFlags, PickFlags } from '../flags.js';
import { report, section, warn } from '../terminal.js';

export interface EvaluateFlags extends OfflineFlags, PickFlags, EvaluateOptions {
  readonly fact?: readonly Fact[];
  readonly expect?: readonly string[];
}

export async function evaluateFile(
  file: string,
  eventsFile: string | undefined,
  flags: EvaluateFlags,
): Promise<void> {
  if ((eventsFile === undefined) === (flags.fact === undefined)) {
    throw new CommandError(EXIT.usage, 'Give either a file of events or --fact.');
  }
  const policy = await readPolicyFile(file, await optionsOf(flags), flags);
  warn((await about(nameOf(file), () => normalise(policy))).warnings, nameOf(file));
  const given = eventsFile === undefined ? { facts: flags.fact } : await readJson(eventsFile);
  // `evaluate` checks their shape.
  const events = (Array.isArray(given) ? given : [given]) as Event[];
  const evaluation = await about(nameOf(eventsFile ?? '--fact'), () =>
    evaluate(policy, events, { unstatedDuties: flags.unstatedDuties }),
  );

  const decisions = await about(nameOf(file), () =>
    evaluation.events.map((decided) => ({ ...decided, reasons: decided.reasons })),
  );

  report(flags, { ...evaluation, events: decisions }, () => [
    evaluation.verdict,
    ...section(
      'Events',
      decisions.flatMap(({ decision, missing, reasons }, index) => {
        const needs = missing.length > 0 ? `: depends on ${missing.map(shortName).join(', ')}` : '';
        return [
          `${index + 1}  ${decision}${needs}`,
          ...reasons.map((reason) => `   ${problemLine(reason)}`),
        ];
      }),
    ),
    ...section('Unmet obligations', evaluation.unmetObligations),
  ]);
  checkExpected(flags.expect, [evaluation.verdict]);
}
