import { setTimeout as sleep } from 'node:timers/promises';
import { CommandError, EXIT, messageOf, Refusal } from '../exit.js';
import { showStep } from '../progress.js';

/** Sends one operation of schema.graphql. `Data` is the shape that it selects. */
export type Request = <Data>(query: string, variables: object) => Promise<Data>;

interface Answer {
  readonly data?: unknown;
  readonly errors?: readonly {
    readonly message: string;
    readonly extensions?: { readonly code?: string; readonly path?: string };
  }[];
}

const ATTEMPTS = 4;
const LONGEST_WAIT_SECONDS = 60;

export function connect(url: string): Request {
  const endpoint = endpointOf(url);
  const headers = { 'content-type': 'application/json', ...authorisation() };

  return async <Data>(query: string, variables: object) => {
    const body = JSON.stringify({ query, variables });
    for (let attempt = 1; ; attempt++) {
      const { response, answer } = await post(endpoint, headers, body);
      const error = answer?.errors?.[0];
      // Asking for less at once, which mends any other limit, would make a rate limit worse.
      const code =
        response.status === 429 ? 'UNAVAILABLE' : (error?.extensions?.code ?? 'BAD_USER_INPUT');
      // Every operation of the command is safe to repeat.
      if (code === 'UNAVAILABLE' && attempt < ATTEMPTS) {
        showStep('The registry is busy; waiting');
        const seconds = Number(response.headers.get('retry-after')) || attempt / 2;
        await sleep(1000 * Math.min(seconds, LONGEST_WAIT_SECONDS));
      } else if (error) {
        throw new Refusal({ code, message: error.message, path: error.extensions?.path });
      } else if (answer?.data) {
        return answer.data as Data;
      } else {
        const message = `${endpoint.href} answered with HTTP ${response.status}, and not as a registry.`;
        throw new CommandError(EXIT.unavailable, message);
      }
    }
  };
}

/** Takes the address of a registry, or of its endpoint. */
function endpointOf(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new CommandError(
      EXIT.usage,
      '--url must look like http://host:port, without a password.',
    );
  }
  url.pathname = `${url.pathname.replace(/(\/graphql)?\/*$/, '')}/graphql`;
  return url;
}

/** The key is never a flag, which other users could read in the list of processes. */
function authorisation(): { authorization?: string } {
  const key = process.env.ODRL_REGISTRY_KEY?.trim();
  if (!key) return {};
  if (/^[!-~]+$/.test(key)) return { authorization: `Bearer ${key}` };
  throw new CommandError(EXIT.usage, 'ODRL_REGISTRY_KEY has a character that no key has.');
}

async function post(endpoint: URL, headers: Record<string, string>, body: string) {
  try {
    // A redirect is not followed: documents and the key go only where the user said.
    const response = await fetch(endpoint, { method: 'POST', headers, body, redirect: 'manual' });
    return { response, answer: parseAnswer(await response.text()) };
  } catch (error) {
    const cause = (error as Error).cause as NodeJS.ErrnoException | undefined;
    const reason =
      cause?.code === 'ECONNREFUSED'
        ? 'nothing listens there. Start one with `odrl-registry serve`, or give --url'
        : messageOf(cause ?? error);
    throw new CommandError(
      EXIT.unavailable,
      `No answer from a registry at ${endpoint.origin}: ${reason}.`,
    );
  }
}

function parseAnswer(text: string): Answer | undefined {
  try {
    return JSON.parse(text) as Answer;
  } catch {
    return undefined;
  }
}
