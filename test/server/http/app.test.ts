import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { MEMORY_CAP, startProcess } from '../../support/process.js';

const BODY_BYTES = 1_000_000;
const PORTAL = 'https://portal.example';
const JSON_TYPE = { 'content-type': 'application/json' };
const bearer = (key) => ({ authorization: `Bearer ${key}` });
const bodyOf = (bytes) => '{"query":"{__typename}"}'.padEnd(bytes);

let open, keyed;
beforeAll(async () => {
  [open, keyed] = await Promise.all([
    startProcess({
      ...MEMORY_CAP,
      LIMIT_BODY_BYTES: `${BODY_BYTES}`,
      LIMIT_BUFFERED_BYTES: `${BODY_BYTES}`,
    }),
    startProcess({
      ...MEMORY_CAP,
      API_KEYS: 'read:reader-secret,write:writer-secret,read:hasty-secret',
      CORS_ORIGINS: PORTAL,
      LIMIT_REQUESTS_PER_MINUTE: '10',
    }),
  ]);
});
afterAll(() => Promise.all([open?.stop(), keyed?.stop()]));

/** Unlike fetch, this can set Host and can leave a body unfinished. */
function begin(server, path, method = 'GET', headers = {}) {
  const request = httpRequest(server.url, { path, method, headers, agent: false });
  const answer = once(request, 'response').then(async ([response]) => {
    const body = await text(response);
    const error = response.statusCode >= 400 ? JSON.parse(body).errors[0] : undefined;
    const { statusCode: status, headers } = response;
    return { status, headers, body, code: error?.extensions.code, message: error?.message };
  });
  return { request: request.on('error', () => undefined), answer };
}

function send(server, path, headers = {}, body?, method = body ? 'POST' : 'GET') {
  const { request, answer } = begin(server, path, method, { connection: 'keep-alive', ...headers });
  request.end(body);
  return answer;
}

describe('without keys', () => {
  test.each([
    ['localhost:4000', 200],
    ['[::1]:4000', 200],
    ['registry.example', 403],
    ['127.0.0.1.example', 403],
  ])('Host %s gets %i', async (host, status) => {
    expect((await send(open, '/graphql', { ...JSON_TYPE, host }, bodyOf(0))).status).toBe(status);
  });

  test('what another site’s form or image could send is refused', async () => {
    expect((await send(open, '/graphql?query=%7B__typename%7D')).status).toBe(400);
    for (const type of ['text/plain', 'application/x-www-form-urlencoded']) {
      const answer = await send(open, '/graphql', { 'content-type': type }, bodyOf(0));
      expect([400, 415]).toContain(answer.status);
    }
  });

  test('no other origin is let in', async () => {
    const headers = { origin: PORTAL, 'access-control-request-method': 'POST' };
    const answer = await send(open, '/graphql', headers, undefined, 'OPTIONS');
    expect(answer.headers).not.toHaveProperty('access-control-allow-origin');
  });
});

describe('with keys', () => {
  test.each([
    {},
    bearer('reader-secre'),
    bearer('read:reader-secret'),
    { authorization: 'reader-secret' },
  ])('%o is UNAUTHENTICATED', async (headers) => {
    const refused = { status: 401, code: 'UNAUTHENTICATED' };
    expect(await send(keyed, '/graphql', { ...JSON_TYPE, ...headers }, bodyOf(0))).toMatchObject(
      refused,
    );
    expect(await send(keyed, '/metrics', headers)).toMatchObject(refused);
  });

  test('only a write key may mutate', async () => {
    const mutate = (key) => keyed.request('mutation { deletePolicy(id: "1") }', {}, bearer(key));
    expect((await mutate('reader-secret')).errors[0].extensions.code).toBe('FORBIDDEN');
    expect((await mutate('writer-secret')).data).toEqual({ deletePolicy: false });
  });

  test.each(['/healthz', '/readyz'])('%s needs no key, under any name', async (path) => {
    expect((await send(keyed, path, { host: 'registry.example' })).status).toBe(200);
  });

  test('only the listed origins are let in, and they can read a refusal', async () => {
    const allowed = async (origin, method) => {
      const headers = { origin, 'access-control-request-method': 'POST' };
      const answer = await send(keyed, '/graphql', headers, undefined, method);
      return [answer.status, answer.headers['access-control-allow-origin']];
    };
    expect(await allowed(PORTAL, 'OPTIONS')).toEqual([204, PORTAL]);
    expect(await allowed(PORTAL, 'GET')).toEqual([401, PORTAL]);
    expect(await allowed('https://other.example', 'OPTIONS')).toEqual([204, undefined]);
  });

  test('each key has its own rate', async () => {
    const ask = (key) => send(keyed, '/graphql', { ...JSON_TYPE, ...bearer(key) }, bodyOf(0));
    const answers = await Promise.all(Array.from({ length: 11 }, () => ask('hasty-secret')));
    expect(answers.filter(({ status }) => status !== 200)).toMatchObject([
      {
        status: 429,
        code: 'LIMIT_EXCEEDED',
        message: expect.stringContaining('requestsPerMinute (10)'),
        headers: { 'retry-after': expect.stringMatching(/^[1-6]$/) },
      },
    ]);
    expect((await ask('reader-secret')).status).toBe(200);
  });

  test('logs are JSON with request ids, and hold no key or URL', async () => {
    const headers = { ...bearer('writer-secret'), 'x-request-id': 'from-proxy' };
    const answer = await send(keyed, '/graphql?key=writer-secret', headers);
    expect(answer.headers['x-request-id']).toBe('from-proxy');
    await expect.poll(keyed.log).toContain('from-proxy');
    const lines = keyed
      .log()
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(lines.at(-1)).toMatchObject({ requestId: 'from-proxy', route: '/graphql', caller: 2 });
    expect(keyed.log()).not.toContain('secret');
  });
});

describe('request bodies', () => {
  test.each([{}, { 'transfer-encoding': 'chunked' }])(
    'may reach bodyBytes, sent with %o',
    async (extra) => {
      const post = (bytes) => send(open, '/graphql', { ...JSON_TYPE, ...extra }, bodyOf(bytes));
      expect((await post(BODY_BYTES)).status).toBe(200);
      for (const bytes of [BODY_BYTES + 1, 20 * BODY_BYTES]) {
        expect(await post(bytes)).toMatchObject({
          status: 413,
          code: 'LIMIT_EXCEEDED',
          message: expect.stringContaining('bodyBytes'),
        });
      }
    },
  );

  test('share bufferedBytes, which spares small ones and is given back', async () => {
    const post = (bytes) => send(open, '/graphql', JSON_TYPE, bodyOf(bytes));
    const uploads = [1, 2].map(() =>
      begin(open, '/graphql', 'POST', {
        ...JSON_TYPE,
        'content-length': BODY_BYTES,
        connection: 'keep-alive',
      }),
    );
    for (const { request } of uploads) request.write(bodyOf(BODY_BYTES - 1));
    expect(await Promise.race(uploads.map(({ answer }) => answer))).toMatchObject({
      status: 503,
      code: 'UNAVAILABLE',
      message: expect.stringContaining('bufferedBytes'),
    });
    expect((await post(100)).status).toBe(200);
    for (const { request } of uploads) request.destroy();
    await expect.poll(() => post(BODY_BYTES)).toMatchObject({ status: 200 });
  });
});

test.each(['/nowhere', '/assets/..%2f..%2fpackage.json', '/assets/absent.js', '/%zz'])(
  '%s is a coded refusal',
  async (path) => {
    expect(['NOT_FOUND', 'BAD_USER_INPUT']).toContain((await send(open, path)).code);
  },
);

test('metrics count requests by route, and show the pools', async () => {
  await send(open, '/healthz');
  const { body } = await send(open, '/metrics');
  expect(body).toContain(
    'odrl_http_request_duration_seconds_count{route="/healthz",status="200"} 1',
  );
  expect(body).toContain('odrl_database_connections{database="primary",state="waiting"} 0');
  expect(body).toContain('odrl_worker_tasks{state="queued"} 0');
});

test('a port that is in use is refused in plain words', async () => {
  const PORT = new URL(open.url).port;
  await expect(startProcess({ ...open.env, PORT })).rejects.toThrow(
    'it is in use. Set another PORT',
  );
});
