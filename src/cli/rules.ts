import type { ExportOptions, Format, NormalPolicy } from '../library/index.js';
import { take } from '../values/index.js';
import { CommandError, EXIT } from './exit.js';
import type { JsonFlag } from './flags.js';
import { count, printDocument, report, section, table, warn } from './terminal.js';

export interface RuleFlags extends JsonFlag {
  readonly export?: Format;
  readonly keep?: ExportOptions['keep'];
  readonly first: number;
}

export function checkRuleFlags(flags: RuleFlags): void {
  if (flags.keep && !flags.export) throw new CommandError(EXIT.usage, '--keep needs --export.');
}

/** Prints a normal policy as ODRL, as JSON or in words. */
export function printNormalPolicy(normal: NormalPolicy, flags: RuleFlags): void {
  if (flags.export) {
    const { document, warnings } = normal.export({ format: flags.export, keep: flags.keep });
    warn([...normal.warnings, ...warnings]);
    printDocument(document);
    return;
  }
  const {
    fingerprint,
    termsFingerprint,
    permitsNothing,
    ruleCount,
    obligations,
    clauses,
    warnings,
  } = normal;
  const rules = take(normal.rules(), flags.first);
  const result = { fingerprint, termsFingerprint, permitsNothing, ruleCount };
  if (!flags.json) warn(warnings);
  report(flags, { ...result, rules, obligations, clauses, warnings }, () => [
    ...table([
      ['Fingerprint', fingerprint],
      ['Terms', termsFingerprint],
    ]),
    ...(permitsNothing ? ['', 'Permits nothing'] : []),
    ...section(
      `Permits (${count(ruleCount, 'rule')})`,
      rules.map(({ text }) => text),
      ruleCount - rules.length,
    ),
    ...section('Obliges', obligations),
    ...section('Clauses', clauses),
  ]);
}
