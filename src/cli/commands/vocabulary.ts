import { setTimeout as sleep } from 'node:timers/promises';
import { vocabularyIn } from '../documents.js';
import { Refusal } from '../exit.js';
import { nameOf } from '../files.js';
import type { RemoteFlags, VocabularyFlags } from '../flags.js';
import { showProgress, showStep } from '../progress.js';
import { connect, type Request } from '../remote/client.js';
import { count, report } from '../terminal.js';

export interface ChangeFlags extends RemoteFlags {
  readonly wait?: boolean;
}

interface Listed {
  readonly name: string;
  readonly nameCount: number;
  readonly operands: readonly string[] | null;
  readonly builtIn: string | null;
  readonly inclusive: boolean;
  readonly inForce: boolean;
}

const FIELDS = '{ name nameCount updatedAt builtIn operands inclusive inForce }';
const PUT = `mutation Put($name: String!, $input: VocabularyInput!) { stored: putVocabulary(name: $name, input: $input) ${FIELDS} }`;
const DELETE = 'mutation Delete($name: String!) { deleted: deleteVocabulary(name: $name) }';
const POLL_MS = 500;

export async function put(
  name: string,
  file: string,
  flags: ChangeFlags & VocabularyFlags,
): Promise<void> {
  const request = connect(flags.url);
  const input = await vocabularyIn(file, flags);
  showStep('Storing the vocabulary');
  const { stored } = await request<{ stored: Listed }>(PUT, { name, input }).catch(
    (error: unknown) => {
      const isOfFile = error instanceof Refusal && error.problem.code === 'INVALID_VOCABULARY';
      throw isOfFile ? new Refusal(error.problem, nameOf(file)) : error;
    },
  );
  const pendingRereads = await pendingAfter(request, flags);
  const now = { ...stored, inForce: stored.inForce || pendingRereads === 0 };
  report(flags, { ...now, pendingRereads }, () => [inWords(now), ...waiting(pendingRereads)]);
}

export async function remove(name: string, flags: ChangeFlags): Promise<void> {
  const request = connect(flags.url);
  const { deleted } = await request<{ deleted: boolean }>(DELETE, { name });
  if (!deleted)
    throw new Refusal({
      code: 'NOT_FOUND',
      message: `No vocabulary is called ${JSON.stringify(name)}.`,
    });
  const pendingRereads = await pendingAfter(request, flags);
  report(flags, { deleted, pendingRereads }, () => [
    `Deleted ${name}.`,
    ...waiting(pendingRereads),
  ]);
}

export async function list(flags: RemoteFlags): Promise<void> {
  const { vocabularies } = await connect(flags.url)<{ vocabularies: Listed[] }>(
    `{ vocabularies ${FIELDS} }`,
    {},
  );
  report(flags, vocabularies, () =>
    vocabularies.length > 0 ? vocabularies.map(inWords) : ['No vocabularies.'],
  );
}

async function pendingAfter(request: Request, { wait }: ChangeFlags): Promise<number> {
  for (;;) {
    const { statistics } = await request<{ statistics: { pendingRereads: number } }>(
      '{ statistics { pendingRereads } }',
      {},
    );
    if (!wait || statistics.pendingRereads === 0) return statistics.pendingRereads;
    showProgress('Policies left to read again:', statistics.pendingRereads);
    await sleep(POLL_MS);
  }
}

function inWords({ name, nameCount, operands, builtIn, inclusive, inForce }: Listed): string {
  const scope = operands?.join(', ') ?? (builtIn ? 'spatial' : 'all operands');
  const states = [...(inclusive ? ['inclusive'] : []), inForce ? 'in force' : 'not yet in force'];
  return `${name}: ${count(nameCount, 'name')} for ${scope}; ${states.join(', ')}.`;
}

const waiting = (pending: number): string[] =>
  pending > 0
    ? [
        `The change takes effect once the registry has read ${count(pending, 'policy', 'policies')} again.`,
      ]
    : [];
