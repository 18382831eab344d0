import { execFileSync } from 'node:child_process';
import { chmodSync, chownSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { startEmbedded } from '../../../src/store/database/embedded/index.js';
import { DEFAULT_POOL, openStore } from '../../../src/store/index.js';
import { runSql } from '../../support/database.js';
import { createFolder } from '../../support/process.js';

const dataDir = join(createFolder(), 'data');
const cluster = join(dataDir, 'postgres');
const ROOT = `sslrootcert=${join(cluster, 'server.crt')}`;
const warned = vi.spyOn(process, 'emitWarning');
let embedded;

const urlOf = (search: string, hostname = 'localhost') =>
  Object.assign(new URL(embedded.url), { hostname, search }).href;

/** Whether the registry's connections are encrypted, or else why it has none. */
async function connect(search: string, hostname?: string) {
  try {
    const store = await openStore({ ...DEFAULT_POOL, dataDir, url: urlOf(search, hostname) });
    await store.statistics();
    const [{ ssl }] = await runSql(
      embedded.url,
      `SELECT ssl FROM pg_stat_ssl JOIN pg_stat_activity USING (pid)
       WHERE application_name = 'odrl-registry' ORDER BY backend_start DESC`,
    );
    await store.close();
    return ssl ? 'encrypted' : 'plain';
  } catch (error) {
    return error.message;
  }
}

let withoutTls: string;
beforeAll(async () => {
  embedded = await startEmbedded(dataDir);
  withoutTls = await connect('sslmode=require');
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2
    -subj /CN=localhost -addext subjectAltName=DNS:localhost -keyout server.key -out server.crt`;
  execFileSync('openssl', request.split(/\s+/), { cwd: cluster, stdio: 'ignore' });
  const { uid, gid } = statSync(cluster);
  for (const name of ['server.key', 'server.crt']) {
    chownSync(join(cluster, name), uid, gid);
    chmodSync(join(cluster, name), 0o600);
  }
  await runSql(embedded.url, 'ALTER SYSTEM SET ssl = on');
  await runSql(embedded.url, 'SELECT pg_reload_conf()');
  await vi.waitFor(() => runSql(urlOf('sslmode=no-verify'), 'SELECT'), 30_000);
});
afterAll(() => embedded?.stop());

test('says when the server has no TLS', () => {
  expect(withoutTls).toMatch(/^[^\n]*sslmode=disable[^\n]*$/);
});

test.each(['prefer', 'require', 'verify-ca', 'verify-full'])(
  'sslmode=%s checks the certificate',
  async (mode) => {
    expect(await connect(`sslmode=${mode}`)).toMatch(
      /^[^\n]*self-signed[^\n]*sslrootcert=[^\n]*sslmode=no-verify[^\n]*$/,
    );
    expect(await connect(`sslmode=${mode}&${ROOT}`)).toBe('encrypted');
    expect(warned).not.toHaveBeenCalled();
  },
);

test('checks the host name too', async () => {
  const search = `sslmode=require&${ROOT}`;
  expect(await connect(search, '127.0.0.1')).toMatch(/Use a host name that the certificate has/);
});

test.each([
  ['', 'plain'],
  ['sslmode=disable', 'plain'],
  ['sslmode=no-verify', 'encrypted'],
  ['sslmode=require&uselibpqcompat=true', 'encrypted'],
])('?%s is %s', async (search, expected) => {
  expect(await connect(search)).toBe(expected);
});
