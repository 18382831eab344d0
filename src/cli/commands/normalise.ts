import { decompose, normalise, split, type Policy, type RuleSet } from '../../library/index.js';
import { take } from '../../values/index.js';
import { optionsOf, readPolicyFile } from '../documents.js';
import { about, CommandError, EXIT } from '../exit.js';
import { nameOf } from '../files.js';
import type { OfflineFlags, PickFlags } from '../flags.js';
import { checkRuleFlags, printNormalPolicy, type RuleFlags } from '../rules.js';
import { count, indented, printDocument, report, warn } from '../terminal.js';

export interface NormaliseFlags extends OfflineFlags, PickFlags, RuleFlags {
  readonly form?: 'CANONICAL' | 'DECOMPOSED' | 'SPLIT';
  readonly against?: readonly string[];
}

export async function normaliseFile(file: string, flags: NormaliseFlags): Promise<void> {
  const { form = 'CANONICAL' } = flags;
  checkRuleFlags(flags);
  if (flags.against && form !== 'SPLIT') {
    throw new CommandError(EXIT.usage, '--against needs --form split.');
  }
  if (flags.keep && form !== 'CANONICAL') {
    throw new CommandError(EXIT.usage, '--keep goes only with the canonical form.');
  }
  const options = await optionsOf(flags);
  const policy = await readPolicyFile(file, options, flags);
  const against: Policy[] = [];
  for (const other of flags.against ?? []) against.push(await readPolicyFile(other, options));

  await about(nameOf(file), () => {
    if (form === 'CANONICAL') return printNormalPolicy(normalise(policy), flags);
    printRuleSet(form === 'SPLIT' ? split(policy, against) : decompose(policy), policy, flags);
  });
}

function printRuleSet(ruleSet: RuleSet, policy: Policy, flags: RuleFlags): void {
  if (flags.export) {
    const { document, warnings } = ruleSet.export({ format: flags.export });
    warn([...policy.warnings, ...warnings]);
    printDocument(document);
    return;
  }
  const rules = take(ruleSet.rules(), flags.first);
  if (!flags.json) warn(policy.warnings);
  const lines = rules.map(({ effect, text }) =>
    effect === 'prohibition' ? `prohibited: ${text}` : text,
  );
  report(flags, { count: ruleSet.count, rules, warnings: policy.warnings }, () => [
    count(ruleSet.count, 'rule'),
    ...indented(lines, ruleSet.count - rules.length),
  ]);
}
