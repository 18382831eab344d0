import { describe, expect, it } from 'vitest';
import { openConnector } from '../../../src/cli/edc/connector.js';
import { credentialsIn } from '../../../src/cli/edc/credentials.js';
import { catalogError, datasets, errorBody } from '../../support/connector.js';
import { offering, standIn } from './stand-in.js';

const acme = offering({ entries: datasets(1) });
const NOW = { 'retry-after': '0' };
const answering = (status, body, headers = {}) => ({
  intercept: (response) => response.writeHead(status, { ...NOW, ...headers }).end(body),
});
const versionsAsked = (exchanges) => exchanges.map(({ path }) => path.split('/')[2]);

async function failure(options, flags?) {
  const { pull, exchanges } = await standIn(options, flags);
  const error = await pull().then(
    () => expect.unreachable(),
    (error) => error,
  );
  return { message: error.message, code: error.problem.code, requests: exchanges.length };
}

describe('the version of the API', () => {
  it.each([
    [['v3', 'v4'], {}, ['v4', 'v4']],
    [['v3', 'v4beta'], {}, ['v4', 'v4beta', 'v4beta']],
    [['v3'], { suffix: '/' }, ['v4', 'v4beta', 'v3', 'v3']],
    [['v3', 'v4'], { apiVersion: 'v3' }, ['v3', 'v3']],
    [['v3', 'v4'], { suffix: '/v3/catalog/request' }, ['v3', 'v3']],
  ])('among %j with %j is found once', async (versions, flags, asked) => {
    const { pull, exchanges } = await standIn({ ...acme, versions }, flags);
    expect((await pull()).datasetCount).toBe(1);
    expect(versionsAsked(exchanges)).toEqual(asked);
  });

  it('is missed with a word on the base', async () => {
    expect((await failure(acme, { suffix: '/wrong' })).message).toMatch(
      /no v4 or v4beta or v3 .* ends in \/management/,
    );
  });
});

describe('a refusal', () => {
  const refusal = catalogError('401', 'No membership credential');

  it.each([refusal, `Counter-party answered 401: ${refusal}`])(
    "is the provider's in %s",
    async (refusal) => {
      expect(await failure(offering({ entries: [], refusal }))).toEqual({
        message: 'The provider refused: code 401, No membership credential. [PROVIDER_REFUSED]',
        code: 'PROVIDER_REFUSED',
        requests: 1,
      });
    },
  );

  it("is the connector's for a wrong or missing key", async () => {
    const wrong = await failure({ ...acme, key: 'right' }, { env: { EDC_API_KEY: 'wrong' } });
    expect(wrong).toMatchObject({ code: 'CONNECTOR_REFUSED', requests: 1 });
    expect(wrong.message).toMatch(
      /^The connector refused with HTTP 401.*authenticated. Check EDC_API_KEY/,
    );
    expect((await failure({ ...acme, key: 'right' })).message).toContain(
      'Put its key in EDC_API_KEY',
    );
  });

  it.each(
    [
      ['<html>Sign in</html>', 'not JSON'],
      ['{"@type": "Catalog", "dataset": [', 'not JSON'],
      ['['.repeat(100_000) + ']'.repeat(100_000), 'not JSON'],
      [catalogError('401', 'No'), 'not a catalogue'],
      ['[]', 'not a catalogue'],
      [Buffer.from('{"@type": "Catalog", "title": "\xe9"}', 'latin1'), 'not text in UTF-8'],
    ].map(([body, reason]) => [reason, body]),
  )('is ours for an answer that is %s', async (reason, body) => {
    const { code, message } = await failure(answering(200, body));
    expect([code, message]).toEqual(['BAD_ANSWER', expect.stringContaining(reason)]);
  });
});

describe('what may pass', () => {
  it.each([
    ['a busy connector', answering(503, '').intercept],
    ['a rate limit', answering(429, '').intercept],
    [
      "a provider's outage",
      answering(502, errorBody('BadGateway', catalogError('503', 'Later'))).intercept,
    ],
    ['a broken connection', (response) => response.destroy()],
  ])('is tried again: %s', async (_, fail) => {
    const intercept = (response, _, index) => index === 1 && fail(response);
    const { pull, exchanges } = await standIn({ ...offering({ entries: datasets(5) }), intercept });
    expect((await pull()).datasetCount).toBe(5);
    expect(exchanges.map(({ request }) => request.querySpec.offset)).toEqual([0, 4, 4, 5]);
  });

  it.each([
    [errorBody('BadGateway', 'Failed to connect'), 'PROVIDER_UNAVAILABLE'],
    ['<html>A proxy says: bad gateway</html>', 'CONNECTOR_UNAVAILABLE'],
  ])('is given up after four tries: %s', async (body, code) => {
    expect(await failure(answering(502, body))).toMatchObject({ code, requests: 4 });
  });

  it('is not waited for beyond the time limit', async () => {
    expect((await failure(answering(503, '', { 'retry-after': '3600' }))).requests).toBe(1);
    const stalled = { intercept: (response) => response.writeHead(200).write('{') || true };
    expect((await failure(stalled, { timeout: 0.2 })).message).toContain('within 0.2 seconds');
  });
});

describe('the key', () => {
  const key = 'se/cr"et+key=0123456789';
  const env = { EDC_API_KEY: key };

  it.each([
    [{ key }, env],
    [{ token: 'a.b.c' }, { EDC_TOKEN: 'a.b.c\n' }],
    [{ token: 'a.b.c' }, { EDC_TOKEN: 'Bearer a.b.c' }],
    [
      { key, token: 'a.b.c' },
      { ...env, EDC_TOKEN: 'a.b.c' },
    ],
  ])('is sent as the connector wants it: %j', async (wanted, env) => {
    expect((await (await standIn({ ...acme, ...wanted }, { env })).pull()).datasetCount).toBe(1);
  });

  it.each([
    ['a message', 401, errorBody('AuthenticationFailed', `Unknown key ${key}`)],
    [
      'escaped JSON',
      400,
      JSON.stringify({ seen: key }).replace('=', '\\u003d').replace('/', '\\/'),
    ],
    ['a URL', 400, `see /login?key=${encodeURIComponent(key)}`],
    ["the provider's refusal", 502, errorBody('BadGateway', catalogError('401', key))],
    ['a long message, where it would be cut', 400, `${'x'.repeat(380)}${key}`],
  ])('is hidden when it is echoed in %s', async (_, status, body) => {
    const { message } = await failure(answering(status, body), { env });
    expect(message).toContain('<EDC_API_KEY>');
    expect(message).not.toMatch(/se.{1,3}cr|0123/);
  });

  it('is not kept when it is echoed in a catalogue', async () => {
    const body = JSON.stringify({ '@type': 'Catalog', seen: key });
    expect((await failure(answering(200, body), { env })).message).toContain(
      "holds the connector's key",
    );
  });

  it('may be a word that a catalogue uses', async () => {
    const { pull } = await standIn(acme, { env: { EDC_API_KEY: 'asset' } });
    expect((await pull()).text).toContain('"asset-0"');
  });

  it.each([302, 307])('is not sent on after a %i', async (status) => {
    const elsewhere = await standIn(acme);
    const location = `${elsewhere.url.replace('//', '//user:hunter2@')}/v4/catalog/request?session=hunter2`;
    const { message } = await failure(answering(status, '', { location }), { env });
    expect(message).toContain(`redirects: ${elsewhere.url}/v4/catalog/request.`);
    expect(elsewhere.exchanges).toEqual([]);
  });

  it('is not repeated when it is malformed, or in the address', () => {
    const silent = expect.objectContaining({
      exitCode: 2,
      message: expect.not.stringContaining('hunter2'),
    });
    expect(() => credentialsIn({ EDC_TOKEN: 'hunter2\nmore' })).toThrow(silent);
    for (const connector of [
      'http://u:hunter2@edc.example',
      'http://edc.example?key=hunter2',
      'u:hunter2@edc.example',
    ]) {
      expect(() => openConnector({ connector, timeout: 1 }, credentialsIn({}))).toThrow(silent);
    }
  });
});
