import type { ExportOptions, Format, NormalPolicy } from '../library/index.js';
import { take } from '../values/index.js';
import { CommandError, EXIT } from './exit.js';
import type { JsonFlag } from './flags.js';
import { count, printDocument, report, section, table, warn } from './terminal.js';

export interface RuleFlags extends JsonFlag {
  readonly export?: Format;
  readonly keep?: ExportOptions['keep'];
  readonly first: number;
  /** Without it, words are the summary. */
  readonly form?: string;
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
  const { fingerprint, termsFingerprint, canonical, permitsNothing } = normal;
  const { obligations, clauses, warnings } = normal;
  if (flags.json) {
    const rules = canonical && {
      ruleCount: normal.ruleCount,
      rules: take(normal.rules(), flags.first),
    };
    const head = { fingerprint, termsFingerprint, canonical, permitsNothing };
    const summary = normal.summary(flags.first);
    report(flags, { ...head, ...rules, summary, obligations, clauses, warnings }, () => []);
    return;
  }
  const permits =
    flags.form === 'CANONICAL' ? canonicalLines(normal, flags) : summaryLines(normal, flags);
  warn(warnings);
  report(flags, {}, () => [
    ...table([
      ['Fingerprint', fingerprint],
      ['Terms', termsFingerprint],
      [
        'Canonical',
        canonical ? undefined : 'no: an equivalent policy may have another fingerprint',
      ],
    ]),
    ...(permitsNothing ? ['', 'Permits nothing'] : permits),
    ...section('Obliges', obligations),
    ...section('Clauses', clauses),
  ]);
}

function canonicalLines(normal: NormalPolicy, { first }: RuleFlags): string[] {
  const texts = take(normal.rules(), first).map(({ text }) => text);
  const { ruleCount } = normal;
  return section(`Permits (${count(ruleCount, 'rule')})`, texts, ruleCount - texts.length);
}

function summaryLines(normal: NormalPolicy, { first }: RuleFlags): string[] {
  const texts = normal.summary(first + 1).map(({ text }) => text);
  return texts.length <= first
    ? section(`Permits (${count(texts.length, 'rule')})`, texts)
    : section('Permits', [...texts.slice(0, first), '… and more (--first shows more)']);
}
