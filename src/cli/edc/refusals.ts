import { STATUS_CODES } from 'node:http';
import { Refusal } from '../exit.js';
import type { Credentials } from './credentials.js';
import { Json } from './json.js';

/** Why one request gave no answer. */
export interface Setback {
  readonly code:
    'CONNECTOR_UNAVAILABLE' | 'CONNECTOR_REFUSED' | 'PROVIDER_UNAVAILABLE' | 'PROVIDER_REFUSED';
  readonly message: string;
  /** Whether asking again may help. */
  readonly mayPass: boolean;
}

export const badAnswer = (message: string): Refusal => new Refusal({ code: 'BAD_ANSWER', message });

const PASSING_STATUSES = new Set([408, 425, 429, 500, 502, 503, 504]);
const LONGEST_REASON = 400;

const LASTING_FAULTS = new Map([
  ['ECONNREFUSED', 'nothing listens there'],
  ['ENOTFOUND', 'no host has that name'],
]);

/** The system's faults of a connection that broke, and those of Node's HTTP client. */
const PASSING_FAULT = /^(ECONNRESET|EPIPE|ETIMEDOUT|EAI_AGAIN|E(HOST|NET)UNREACH|UND_ERR_\w+)$/;

export function connectionSetback(error: unknown, origin: string): Setback {
  const { code = '', message } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
  return {
    code: 'CONNECTOR_UNAVAILABLE',
    message: `No answer from the connector at ${origin}: ${LASTING_FAULTS.get(code) ?? message}.`,
    mayPass: PASSING_FAULT.test(code),
  };
}

/** Tells the connector's own refusals from the provider's, which it hands on as 502 `BadGateway`. */
export function answerSetback(response: Response, body: string, credentials: Credentials): Setback {
  const { status } = response;
  // Secrets go first, or cutting could leave a part of one.
  const because = (reason: string): string => {
    const line = credentials.hide(reason).replace(/\s+/g, ' ').trim().replace(/\.$/, '');
    const cut = line.length > LONGEST_REASON ? `${line.slice(0, LONGEST_REASON)}…` : line;
    return cut ? `: ${cut}.` : '.';
  };
  const errors = Json.parse(body)?.items.filter((error) => error.name('message')) ?? [];

  const relayed = errors.find((error) => status === 502 && error.name('type') === 'BadGateway');
  if (relayed) {
    const { code, reason } = readRelayed(relayed.name('message') ?? '');
    const refused = code !== undefined && !PASSING_STATUSES.has(Number(code));
    const what = refused
      ? 'The provider refused'
      : 'The connector got no catalogue from the provider';
    const hint =
      code === '404'
        ? " Check its address, which ends in the protocol's path, and --protocol."
        : '';
    return {
      code: refused ? 'PROVIDER_REFUSED' : 'PROVIDER_UNAVAILABLE',
      message: what + because([code && `code ${code}`, reason].filter(Boolean).join(', ')) + hint,
      mayPass: !refused,
    };
  }

  const location = status < 400 && response.headers.get('location');
  if (location) {
    // Its user, password and query may be secrets too.
    const target = location.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//');
    return {
      code: 'CONNECTOR_REFUSED',
      message: `The connector redirects${because(target)} The key is not sent on; if that address is right, give its base as --connector.`,
      mayPass: false,
    };
  }

  const mayPass = PASSING_STATUSES.has(status);
  const reasons = errors.map((error) =>
    [error.name('path'), error.name('message')].filter(Boolean).join(': '),
  );
  const reason = because(reasons.length > 0 ? reasons.join('; ') : /^\s*</.test(body) ? '' : body);
  const hint = status === 401 || status === 403 ? ` ${credentials.hint}` : '';
  const http = `HTTP ${status} ${STATUS_CODES[status] ?? ''}`.trim();
  return {
    code: mayPass ? 'CONNECTOR_UNAVAILABLE' : 'CONNECTOR_REFUSED',
    message: `The connector ${mayPass ? 'failed' : 'refused'} with ${http}${reason}${hint}`,
    mayPass,
  };
}

/** The provider's body is often a `CatalogError`, before which some connectors put words of their own. */
function readRelayed(message: string): { code?: string; reason: string } {
  const error = Json.parse(message.slice(message.indexOf('{'), message.lastIndexOf('}') + 1));
  const code = error?.name('code') ?? error?.all('code')[0]?.text;
  if (!error || code === undefined) return { reason: message };
  const reasons = error
    .all('reason')
    .map((each) => each.string ?? each.name('@value') ?? each.text);
  return { code, reason: reasons.join('; ') };
}
