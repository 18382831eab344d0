import { askForKey, currentKey } from '../ui/key-dialog.js';
import type { TypedDocumentString } from './generated/operations.js';
import type { Problem } from './types.js';

export class Refusal extends Error {
  /** `argument` is the one that was refused, of a field with several documents. */
  constructor(
    readonly problem: Problem,
    readonly argument?: string,
  ) {
    super(problem.message);
  }
}

export function problemOf(error: unknown): Problem {
  if (error instanceof Refusal) return error.problem;
  return { code: 'PAGE_ERROR', message: error instanceof Error ? error.message : String(error) };
}

export interface Answer<Data> {
  data?: Data | null;
  errors?: { message: string; extensions?: { code?: string; path?: string; argument?: string } }[];
}

/** A number in a stored document keeps all its digits, in browsers that give us its source. */
function parseAnswer(text: string): unknown {
  const { rawJSON } = JSON as { rawJSON?: (source: string) => unknown };
  return JSON.parse(text, (_key, value: unknown, { source }: { source?: string } = {}) =>
    typeof value === 'number' && rawJSON && source && source !== JSON.stringify(value)
      ? rawJSON(source)
      : value,
  );
}

async function post<Data>(
  body: string,
  headers: Headers,
  signal?: AbortSignal,
): Promise<Answer<Data>> {
  const unavailable = (message: string) => {
    signal?.throwIfAborted();
    throw new Refusal({ code: 'UNAVAILABLE', message });
  };
  const response = await fetch('graphql', { method: 'POST', headers, body, signal }).catch(() =>
    unavailable('The registry cannot be reached. Check that it is running, and try again.'),
  );
  const answer = (await response
    .text()
    .then(parseAnswer)
    .catch(() => null)) as Answer<Data> | null;
  if (answer?.data || answer?.errors) return answer;
  return unavailable(`The registry gave no usable answer (HTTP ${response.status}).`);
}

function reasonToAsk(code: string | undefined, keySent: boolean): string | undefined {
  if (code === 'UNAUTHENTICATED') {
    return keySent ? 'The registry did not accept that key.' : 'This registry needs a key.';
  }
  if (code === 'FORBIDDEN' && keySent) return 'Your key may only read. This needs a write key.';
  return undefined;
}

/** Sends an operation, and again with another key for as long as the user offers one. */
export async function send<Data>(
  operation: object,
  options: { signal?: AbortSignal; headers?: Record<string, string> } = {},
): Promise<Answer<Data>> {
  const body = JSON.stringify(operation);
  for (;;) {
    const headers = new Headers({ 'content-type': 'application/json', ...options.headers });
    // GraphiQL's header editor has the last word.
    if (headers.has('authorization')) return post(body, headers, options.signal);

    const key = currentKey();
    if (key !== null) headers.set('authorization', `Bearer ${key}`);
    const answer = await post<Data>(body, headers, options.signal);
    const reason = reasonToAsk(answer.errors?.[0]?.extensions?.code, key !== null);
    if (reason === undefined) return answer;
    if (currentKey() === key && !(await askForKey(reason))) return answer;
  }
}

/** The data of a wholly successful operation; otherwise throws its first error as a Refusal. */
export async function request<Data, Variables>(
  operation: TypedDocumentString<Data, Variables>,
  variables: NoInfer<Variables>,
  signal?: AbortSignal,
): Promise<Data> {
  const query = operation.toString();
  const { data, errors } = await send<Data>({ query, variables }, { signal });
  signal?.throwIfAborted();
  const error = errors?.[0];
  if (data && !error) return data;
  throw new Refusal(
    {
      code: error?.extensions?.code ?? 'UNAVAILABLE',
      message: error?.message ?? 'The registry sent no data.',
      path: error?.extensions?.path,
    },
    error?.extensions?.argument,
  );
}
