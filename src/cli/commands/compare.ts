import { compare, normalise, type Comparison, type Relation } from '../../library/index.js';
import { optionsOf, readPolicyFile } from '../documents.js';
import { about, CommandError, EXIT, problemLine } from '../exit.js';
import { checkExpected } from '../expect.js';
import { nameOf } from '../files.js';
import type { OfflineFlags } from '../flags.js';
import { checkRuleFlags, printNormalPolicy, type RuleFlags } from '../rules.js';
import { report, section, table, warn } from '../terminal.js';

const PARTS = {
  INTERSECTION: 'intersection',
  LEFT_MINUS_RIGHT: 'leftMinusRight',
  RIGHT_MINUS_LEFT: 'rightMinusLeft',
} as const;

export interface CompareFlags extends OfflineFlags, RuleFlags {
  readonly expect?: readonly string[];
  readonly show?: keyof typeof PARTS;
  readonly leftUid?: string;
  readonly rightUid?: string;
  readonly leftIndex?: number;
  readonly rightIndex?: number;
}

const SENTENCES: Record<Relation, (left: string, right: string) => string> = {
  EQUIVALENT: (left, right) => `${left} and ${right} permit and oblige the same.`,
  CONTAINS: (left, right) => `${left} allows all that ${right} does, and more.`,
  CONTAINED_IN: (left, right) => `all that ${left} allows, ${right} allows too, and more.`,
  OVERLAPS: (left, right) => `${left} and ${right} share events, but neither contains the other.`,
  DISJOINT: (left, right) => `no event is permitted by both ${left} and ${right}.`,
};

export async function compareFiles(
  left: string,
  right: string,
  flags: CompareFlags,
): Promise<void> {
  checkRuleFlags(flags);
  if (flags.export && !flags.show) throw new CommandError(EXIT.usage, '--export needs --show.');
  const options = await optionsOf(flags);
  const read = async (file: string, uid?: string, index?: number) => {
    const policy = await readPolicyFile(file, options, { uid, index });
    // Normalised here, so that a refusal names its file.
    await about(nameOf(file), () => normalise(policy));
    return policy;
  };
  const comparison = compare(
    await read(left, flags.leftUid, flags.leftIndex),
    await read(right, flags.rightUid, flags.rightIndex),
  );

  if (flags.show) {
    warn(comparison.notes);
    printNormalPolicy(comparison[PARTS[flags.show]](), flags);
  } else {
    report(flags, comparison, () => inWords(comparison, nameOf(left), nameOf(right), flags.first));
  }
  checkExpected(flags.expect, [
    comparison.relation,
    ...(comparison.sameTerms ? ['SAME_TERMS'] : []),
  ]);
}

const LONGEST_EXAMPLE = 120;

/** A long example mostly repeats what both policies say, and would bury what differs. */
function example(witness: Comparison['onlyLeft']): string | undefined {
  if (!witness || witness.text.length <= LONGEST_EXAMPLE) return witness?.text;
  return 'some events (--json has an example)';
}

function inWords(comparison: Comparison, left: string, right: string, first: number): string[] {
  const { relation, sameTerms, exact, notes, differences } = comparison;
  return [
    `${relation}: ${SENTENCES[relation](left, right)}`,
    ...section(
      'Differences, from left to right',
      differences.slice(0, first).map(({ text }) => text),
      differences.length - first,
    ),
    '',
    ...table([
      ['Both permit', example(comparison.permittedByBoth) ?? 'nothing'],
      ['Only left permits', example(comparison.onlyLeft)],
      ['Only right permits', example(comparison.onlyRight)],
      ['Same terms', sameTerms ? 'yes' : 'no'],
      ['Exact', exact ? undefined : 'no: see the notes'],
    ]),
    ...section(
      'Notes',
      notes.map((note) => problemLine(note)),
    ),
  ];
}
