import { InvalidArgumentError, Option, type Command } from 'commander';
import type { PullFlags } from './commands/pull.js';
import { define } from './define.js';
import * as flag from './flags.js';

const upTo = (most: number) => (text: string) => {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`Expected a whole number from 1 to ${most.toLocaleString('en')}.`);
};

function apiVersion(text: string): string {
  const version = /^v?(\d[a-z\d.]*)$/.exec(text.toLowerCase())?.[1];
  if (version) return `v${version}`;
  throw new InvalidArgumentError('Expected a version such as v4, v4beta or v3.');
}

export function definePull(program: Command): void {
  const oneProvider = ['provider', 'providerId'];
  // The addresses are checked by the command, since a refusal here would print any password in them.
  define(program, 'pull', {
    group: 'With an EDC connector:',
    summary: "fetch a provider's whole catalogue through your own connector",
    options: [
      new Option(
        '--connector <url>',
        'the base of its management API; its key goes in EDC_API_KEY, or a token in EDC_TOKEN',
      )
        .env('EDC_MANAGEMENT_URL')
        .makeOptionMandatory(),
      new Option('--provider <url>', "the provider's Dataspace Protocol address"),
      new Option('--provider-id <id>', "the provider's DID or partner number"),
      new Option(
        '--providers <file>',
        'several providers, each a line of NAME ADDRESS ID; or CSV or JSON',
      ).conflicts(oneProvider),
      new Option('--own', "the connector's own policy definitions instead").conflicts([
        ...oneProvider,
        'providers',
        'protocol',
        'allowPartial',
      ]),
      new Option(
        '--out <file>',
        'standard output unless this or --import is given; a folder with --providers',
      ),
      new Option(
        '--import [name]',
        "store it in the registry, read as EDC means it; with --providers, a prefix for each one's name",
      ),
      new Option('--api-version <version>', 'v4, v4beta or v3; found out unless given').argParser(
        apiVersion,
      ),
      new Option(
        '--protocol <name>',
        'such as dataspace-protocol-http:2025-1, or dataspace-protocol-http for DSP 0.8',
      ),
      new Option('--page-size <count>', 'entries to ask for at once')
        .default(500)
        .argParser(upTo(1_000_000)),
      new Option('--timeout <seconds>', 'for each page, with its retries')
        .default(120)
        .argParser(upTo(86_400)),
      new Option(
        '--allow-partial',
        'take the catalogue of a provider that cannot be paged to its end',
      ),
      new Option(
        '--allow-empty',
        'let an answer without readable offers empty the stored catalogue',
      ),
      flag.urlOption(),
      flag.jsonOption(),
      ...flag.readingOptions().filter(({ long }) => long !== '--format'),
    ],
    examples: [
      'pull --connector https://edc.example/management --provider https://acme.example/api/v1/dsp/2025-1 --provider-id did:web:acme.example --out acme.json',
      'pull --connector https://edc.example/management --providers providers.txt --import',
      'pull --connector https://edc.example/management --own | odrl-registry dedupe -',
    ],
  }).action(async (flags: PullFlags) => (await import('./commands/pull.js')).pull(flags));
}
