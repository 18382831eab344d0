import { setTimeout as sleep } from 'node:timers/promises';
import { CommandError, EXIT, Refusal } from '../exit.js';
import { showStep } from '../progress.js';
import { count } from '../terminal.js';
import type { Credentials } from './credentials.js';
import { Json } from './json.js';
import { answerSetback, badAnswer, connectionSetback, type Setback } from './refusals.js';

/** Posts a request of the management API, given without its context, and gives the answer. */
export type Ask = (path: string, request: object) => Promise<Json>;

export interface ConnectorOptions {
  readonly connector: string;
  readonly apiVersion?: string;
  /** Seconds for one answer, with its retries. */
  readonly timeout: number;
}

/** Newest first. */
const VERSIONS = ['v4', 'v4beta', 'v3'];
const VERSION_AT_END = /\/(v\d+(?:alpha|beta)?)$/;
const NOT_SERVED = [404, 405];
const ATTEMPTS = 4;

/** Just under the longest text that Node can hold, and so the largest catalogue that can be read. */
export const MOST_CHARACTERS = 500_000_000;

const contextOf = (version: string): unknown =>
  version.startsWith('v3')
    ? { '@vocab': 'https://w3id.org/edc/v0.0.1/ns/' }
    : ['https://w3id.org/edc/connector/management/v2'];

/** The first request finds out which version of the API is served. */
export function openConnector(options: ConnectorOptions, credentials: Credentials): Ask {
  const { base, version: inAddress } = baseOf(options.connector);
  const given = options.apiVersion ?? inAddress;
  let versions = given ? [given] : VERSIONS;

  return async (path, request) => {
    const deadline = performance.now() + options.timeout * 1000;
    for (const version of versions) {
      const url = new URL(`${base}/${version}/${path}`);
      const body = JSON.stringify({ '@context': contextOf(version), ...request });
      const text = await persist({ url, body, credentials, deadline, timeout: options.timeout });
      if (text === undefined) continue;
      versions = [version];
      if (credentials.areIn(text))
        throw badAnswer("The answer holds the connector's key, so it is not kept.");
      const answer = Json.parse(text);
      if (answer) return answer;
      throw badAnswer('The answer is not JSON. Is --connector the base of the management API?');
    }
    const message = `The connector serves no ${versions.join(' or ')} of the management API under ${base}. Its base usually ends in /management.`;
    throw new Refusal({ code: 'CONNECTOR_REFUSED', message: credentials.hide(message) });
  };
}

/** The address is never repeated in a refusal of it, since it may hold a secret. */
function baseOf(address: string): { base: string; version?: string } {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search) {
    const message =
      '--connector must look like https://host/management, without a password or a query. The key goes in EDC_API_KEY or EDC_TOKEN.';
    throw new CommandError(EXIT.usage, message);
  }
  const path = url.pathname.replace(/(\/(catalog|policydefinitions)\/request)?\/*$/, '');
  return {
    base: url.origin + path.replace(VERSION_AT_END, ''),
    version: VERSION_AT_END.exec(path)?.[1],
  };
}

interface Call {
  readonly url: URL;
  readonly body: string;
  readonly credentials: Credentials;
  readonly deadline: number;
  readonly timeout: number;
}

/** The body of the answer, or nothing where the path is not served. Both requests only read, so they are safe to repeat. */
async function persist(call: Call): Promise<string | undefined> {
  for (let attempt = 1; ; attempt++) {
    const outcome = await post(call);
    if (!('setback' in outcome)) return outcome.text;
    const { setback, wait = 250 * 2 ** attempt } = outcome;
    if (!setback.mayPass || attempt === ATTEMPTS || performance.now() + wait >= call.deadline) {
      const tries = attempt > 1 ? ` Tried ${attempt} times.` : '';
      throw new Refusal({ code: setback.code, message: setback.message + tries });
    }
    showStep('No answer yet; trying again');
    await sleep(wait);
  }
}

type Outcome = { text?: string } | { setback: Setback; wait?: number };

async function post({ url, body, credentials, deadline, timeout }: Call): Promise<Outcome> {
  const signal = AbortSignal.timeout(Math.max(0, Math.ceil(deadline - performance.now())));
  const headers = {
    'content-type': 'application/json',
    accept: 'application/json',
    ...credentials.headers,
  };
  try {
    // A redirect is not followed: the key goes only where the user said.
    const response = await fetch(url, {
      method: 'POST',
      headers,
      body,
      signal,
      redirect: 'manual',
    });
    const text = await readBody(response);
    if (response.ok) return { text };
    if (NOT_SERVED.includes(response.status)) return {};
    return { setback: answerSetback(response, text, credentials), wait: waitAskedBy(response) };
  } catch (error) {
    if (error instanceof Refusal) throw error;
    if (!signal.aborted) return { setback: connectionSetback(error, url.origin) };
    const message = `The connector at ${url.origin} did not answer within ${count(timeout, 'second')}; it may be waiting for the provider. Raise --timeout, or lower --page-size.`;
    return { setback: { code: 'CONNECTOR_UNAVAILABLE', message, mayPass: false } };
  }
}

async function readBody(response: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    if ((bytes += chunk.length) > MOST_CHARACTERS) throw badAnswer('An answer is over 500 MB.');
    chunks.push(chunk);
  }
  try {
    // Guessing at a character would change an offer, but does an error no harm.
    return new TextDecoder('utf-8', { fatal: response.ok }).decode(Buffer.concat(chunks));
  } catch {
    throw badAnswer('The answer is not text in UTF-8.');
  }
}

/** `Retry-After` in milliseconds. It gives seconds or a date. */
function waitAskedBy(response: Response): number | undefined {
  const header = response.headers.get('retry-after') ?? '';
  const wait = /^\d+$/.test(header) ? 1000 * Number(header) : Date.parse(header) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}
