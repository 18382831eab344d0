import { checkLines, USABILITY_WORDS } from '../../core/index.js';
import {
  catalogueChoices,
  checkCatalogue,
  checkPolicy,
  checksAsCsv,
  OdrlError,
  readPolicy,
  writeRequest,
  type CatalogueCheck,
  type Choice,
  type Usability,
} from '../../library/index.js';
import { append } from '../../values/index.js';
import { datasetSection } from '../datasets.js';
import { optionsOf, readPolicyFile } from '../documents.js';
import { about, CommandError, EXIT, problemLine, Refusal } from '../exit.js';
import { checkEvery } from '../expect.js';
import { nameOf, readInput } from '../files.js';
import type { CsvFlag, OfflineFlags, PickFlags } from '../flags.js';
import { showProgress, showStep } from '../progress.js';
import { wantsOf, type RequestFlags } from '../request.js';
import { count, indented, printExactly, report, section, table, warn } from '../terminal.js';

export interface CheckFlags extends OfflineFlags, RequestFlags, PickFlags, CsvFlag {
  readonly expect?: readonly string[];
  readonly first: number;
}

const onProgress = (done: number, total: number) => showProgress('Offers:', done, total);
const isNoCatalogue = (error: unknown) => error instanceof OdrlError && error.code === 'NO_POLICY';

export async function checkFile(file: string, requestFile: string | undefined, flags: CheckFlags) {
  const wants = wantsOf(flags, requestFile);
  if (wants) writeRequest(wants);
  const options = await optionsOf(flags);
  const bytes = await readInput(file);
  const request = requestFile === undefined ? wants : await readPolicyFile(requestFile, options);
  showStep('Reading the catalogue');
  if (!request) {
    if (flags.expect || flags.csv)
      throw new CommandError(EXIT.usage, 'Give a request file, or --want.');
    const choices = await about(nameOf(file), () =>
      catalogueChoices(bytes, { ...options, onProgress }),
    );
    return report(flags, { choices }, () => choicesInWords(choices, flags.first));
  }

  const { at, uid, index } = flags;
  const ofPolicy = async (): Promise<CatalogueCheck & { isPolicy: true }> => {
    const policy = await readPolicy(bytes, { ...options, uid, index });
    const check = await checkPolicy(policy, request, { at });
    const warnings = 'warnings' in request ? request.warnings : [];
    return { datasets: [{ title: policy.uid, check }], failed: [], warnings, isPolicy: true };
  };
  const answer = async () => {
    if (uid !== undefined || index !== undefined) return ofPolicy();
    return checkCatalogue(bytes, request, { ...options, at, onProgress }).catch(
      (error: unknown) => {
        if (isNoCatalogue(error)) return ofPolicy();
        throw error;
      },
    );
  };
  const result = await answer().catch((error: unknown) => {
    if (!(error instanceof OdrlError)) throw error;
    const isOfRequest = error.code === 'BAD_USER_INPUT';
    const { code, message } = error;
    if (!isOfRequest) throw new Refusal(error.toProblem(), nameOf(file));
    throw new Refusal({ code, message }, requestFile && nameOf(requestFile));
  });

  if (!flags.json) warn(result.warnings, requestFile && nameOf(requestFile));
  if (flags.csv) printExactly(checksAsCsv(result.datasets));
  else if ('isPolicy' in result) {
    const { check } = result.datasets[0]!;
    const verdict = `${check.usability}: ${USABILITY_WORDS[check.usability]}.`;
    report(flags, check, () => [verdict, ...indented(checkLines(check))]);
  } else report(flags, result, () => inWords(result, flags.first));
  const usabilities = result.datasets.map(({ check }) => check.usability);
  checkEvery(flags.expect, usabilities.length > 0 ? usabilities : ['NONE']);
}

function inWords({ datasets, failed }: CatalogueCheck, first: number): string[] {
  const groups = new Map<Usability, CatalogueCheck['datasets'][number][]>();
  for (const each of datasets) append(groups, each.check.usability, each);
  const tally = [...groups].map(([usability, { length }]) => {
    const words = USABILITY_WORDS[usability];
    return count(length, words, words);
  });
  const unreadable = failed
    .slice(0, first)
    .map(({ index, problem }) => problemLine(problem, `offer ${index + 1}`));
  return [
    `${count(datasets.length, 'dataset')}${tally.length > 0 ? ': ' : ''}${tally.join(', ')}.`,
    ...[...groups].flatMap(([usability, members]) => {
      const words = USABILITY_WORDS[usability];
      const entries = members.map((each) => ({ ...each, lines: checkLines(each.check) }));
      return datasetSection(words.charAt(0).toUpperCase() + words.slice(1), entries, first);
    }),
    ...section('Unreadable offers', unreadable, failed.length - first),
  ];
}

/** For a POSIX shell. */
const quoted = (text: string): string =>
  /^[\w=,.:/@+-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;

function choicesInWords(choices: readonly Choice[], first: number): string[] {
  if (choices.length === 0)
    return ['Its offers ask nothing that a flag could answer. Try --want action=use.'];
  const topics = new Map<string, Choice[]>();
  for (const choice of choices) append(topics, choice.topic, choice);
  const rows = [...topics.values()].flatMap((all): [string, string][] => [
    ...all
      .slice(0, first)
      .map(({ kind, text, datasetCount }): [string, string] => [
        count(datasetCount, 'dataset'),
        `--${kind.toLowerCase()} ${quoted(text)}`,
      ]),
    ...(all.length > first
      ? [['', `… and ${all.length - first} more (--first shows more)`] as [string, string]]
      : []),
  ]);
  return [
    'Its offers ask for these. Run it again with those that hold for you.',
    '',
    ...indented(table(rows)),
  ];
}
