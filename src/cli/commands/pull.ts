import { join } from 'node:path';
import type { Problem } from '../../model/index.js';
import { pullCatalogue, type Paging } from '../edc/catalogue.js';
import { openConnector, type Ask, type ConnectorOptions } from '../edc/connector.js';
import { credentialsIn } from '../edc/credentials.js';
import { pullDefinitions } from '../edc/definitions.js';
import type { LinkedCatalogue } from '../edc/page.js';
import {
  ADDRESS_RULE,
  fileNameOf,
  isAddress,
  readProviders,
  type Provider,
} from '../edc/providers.js';
import { about, CommandError, EXIT, Refusal } from '../exit.js';
import { createFolder, nameOf, refuseToOverwrite, STANDARD, writeOutput } from '../files.js';
import { readingOf } from '../flags.js';
import { showProgress, showStep } from '../progress.js';
import { connect, type Request } from '../remote/client.js';
import { readText } from '../remote/text.js';
import {
  count,
  print,
  printable,
  printDocument,
  printExactly,
  remark,
  section,
  warn,
} from '../terminal.js';
import { importInWords, importText, type Imported, type ImportFlags } from './import.js';

export interface PullFlags extends ConnectorOptions, Paging, ImportFlags {
  readonly provider?: string;
  readonly providerId?: string;
  readonly providers?: string;
  readonly own?: boolean;
  readonly protocol?: string;
  readonly out?: string;
  /** True where the flag has no value. */
  readonly import?: string | true;
}

interface Session {
  readonly flags: PullFlags;
  readonly ask: Ask;
  readonly registry?: Request;
}

interface Pulled {
  readonly text: string;
  readonly datasetCount?: number;
  readonly definitionCount?: number;
  readonly linked?: readonly LinkedCatalogue[];
  readonly warnings?: readonly Problem[];
}

/** What became of a catalogue. This is what `--json` prints. */
interface Outcome extends Omit<Pulled, 'text'> {
  readonly file?: string;
  readonly imported?: Imported;
}

const usage = (message: string) => new CommandError(EXIT.usage, message);

export async function pull(flags: PullFlags): Promise<void> {
  const imports = flags.import !== undefined;
  if (!imports && Object.values(readingOf(flags).reading).some((value) => value !== undefined)) {
    throw usage('The flags for reading go only with --import.');
  }
  const ask = openConnector(flags, credentialsIn(process.env));
  const session = { flags, ask, registry: imports ? connect(flags.url) : undefined };
  await (flags.providers === undefined ? pullOne(session) : pullAll(session, flags.providers));
}

async function pullOne(session: Session): Promise<void> {
  const { flags } = session;
  if (flags.import === true || flags.import === '')
    throw usage('--import needs a name for the catalogue.');
  const out = flags.out ?? (flags.import === undefined ? STANDARD : undefined);
  if (out === STANDARD && flags.json) throw usage('--json needs --out FILE, or --import alone.');

  const pulled = await (flags.own ? fromOwn(session) : fromProvider(session, providerOf(flags)));
  const outcome = await deliver(session, pulled, out === STANDARD ? undefined : out, flags.import);
  if (out === STANDARD) printExactly(pulled.text);
  if (flags.json) return printDocument(outcome);
  warn(outcome.warnings ?? []);
  (out === STANDARD ? remark : print)(inWords(outcome));
}

function providerOf({ provider: address, providerId: id, protocol }: PullFlags): Provider {
  if (!address || !id) throw usage('Give --provider with --provider-id, or --providers, or --own.');
  if (!isAddress(address)) throw usage(`--provider ${ADDRESS_RULE}.`);
  return { address, id, protocol };
}

async function pullAll(session: Session, list: string): Promise<void> {
  const { flags } = session;
  const { out: folder, import: prefix } = flags;
  if (folder === STANDARD || (folder === undefined && prefix === undefined)) {
    throw usage('--providers needs --out FOLDER or --import.');
  }
  const text = await readText(list);
  const providers = (await about(nameOf(list), () => readProviders(text))).map((provider) => ({
    ...provider,
    protocol: provider.protocol ?? flags.protocol,
    file: folder === undefined ? undefined : join(folder, fileNameOf(provider)),
  }));
  for (const { file } of providers) if (file) refuseToOverwrite(list, file);

  const pulled: (Outcome & { name: string })[] = [];
  const failed: { name: string; problem: Problem }[] = [];
  let exitCode: number = EXIT.done;
  for (const { name, file, ...provider } of providers) {
    try {
      const catalogue = await fromProvider(session, provider, name);
      if (folder !== undefined) await createFolder(folder);
      const importAs = prefix === true ? name : prefix?.concat(name);
      const outcome = await deliver(session, catalogue, file, importAs);
      pulled.push({ name, ...outcome });
      if (flags.json) continue;
      warn(outcome.warnings ?? [], name);
      const [summary, ...details] = inWords(outcome);
      print([`${name}: ${summary}`, ...details]);
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      const { message } = error;
      failed.push({
        name,
        problem: error instanceof Refusal ? error.problem : { code: 'UNAVAILABLE', message },
      });
      exitCode = error.exitCode;
      if (!flags.json) remark([`error: ${name}: ${message}`]);
    }
  }

  if (failed.length > 0) process.exitCode = pulled.length > 0 ? EXIT.partial : exitCode;
  else if (process.exitCode) process.exitCode = EXIT.partial;
  if (flags.json) printDocument({ pulled, failed });
  else print([`${count(pulled.length, 'provider')} pulled, ${failed.length} failed.`]);
}

function fromProvider(
  { ask, flags }: Session,
  provider: Provider,
  name = provider.id,
): Promise<Pulled> {
  const label = printable(name);
  showStep(`Asking for the catalogue of ${label}`);
  const onProgress = (done: number) => showProgress(`Datasets of ${label}:`, done);
  return pullCatalogue(ask, provider, { ...flags, onProgress });
}

function fromOwn({ ask, flags }: Session): Promise<Pulled> {
  showStep('Asking for the policy definitions');
  return pullDefinitions(ask, {
    ...flags,
    onProgress: (done) => showProgress('Definitions:', done),
  });
}

/** The import comes between writing the file and putting it in place, so a failure of either leaves neither. */
async function deliver(
  { flags, registry }: Session,
  { text, ...facts }: Pulled,
  file: string | undefined,
  name: string | undefined,
): Promise<Outcome> {
  let imported: Imported | undefined;
  const store = async () => {
    if (!registry || name === undefined) return;
    imported = await importText(registry, name, text, {
      ...flags,
      dialect: flags.dialect ?? 'EDC',
    });
  };
  await (file === undefined ? store() : writeOutput(file, [text], store));
  return { ...facts, file, imported };
}

function inWords({
  datasetCount = 0,
  definitionCount,
  linked = [],
  file,
  imported,
}: Outcome): string[] {
  const amount =
    definitionCount === undefined
      ? count(datasetCount, 'dataset')
      : count(definitionCount, 'policy definition');
  return [
    `Pulled ${amount}${file === undefined ? '' : ` into ${file}`}.`,
    ...(imported ? importInWords(imported) : []),
    ...section(
      'Linked catalogues (not fetched)',
      linked.map(({ id = 'one without an id', address }) => (address ? `${id} at ${address}` : id)),
    ).slice(1),
  ];
}
