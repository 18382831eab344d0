import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEFAULT_SERVER_LIMITS, limitSetting, readSettings } from '../../src/server/settings.js';
import { createFolder } from '../support/process.js';

test('by default serves loopback from the embedded database', () => {
  expect(readSettings({ PORT: '', DATABASE_URL: '' })).toMatchObject({
    host: '127.0.0.1',
    port: 4000,
    apiKeys: [],
    corsOrigins: [],
    database: { url: undefined, dataDir: join(process.cwd(), '.data') },
    limits: DEFAULT_SERVER_LIMITS,
  });
});

test.each([
  [{ PORT: '80a' }, 'PORT must be a whole number from 0 to 65535'],
  [{ LIMIT_DIGITS: '0' }, 'LIMIT_DIGITS must be a whole number'],
  [{ LOG_LEVEL: 'loud' }, 'LOG_LEVEL must be one of'],
  [{ HOST: '0.0.0.0' }, 'set API_KEYS'],
  [{ HOST: '127.0.0.1.example' }, 'set API_KEYS'],
  [{ API_KEYS: 'read:a,write:a' }, 'repeats a key'],
  [{ API_KEYS: 'read:a,write:' }, 'entry 2 must be'],
  [{ API_KEYS: 'read:a', ALLOW_ANONYMOUS: 'true' }, 'contradicts'],
  [{ CORS_ORIGINS: '*' }, 'no path or wildcard'],
  [{ READ_DATABASE_URL: 'postgresql://replica/odrl' }, 'needs DATABASE_URL'],
  [{ CONTEXTS_FILE: 'absent.json' }, 'CONTEXTS_FILE cannot be read'],
])('refuses %o', (environment, message) => {
  expect(() => readSettings(environment)).toThrow(message);
});

test('reports every fault at once, and no secret', () => {
  const read = () => readSettings({ API_KEYS: 'admin:s3cret', DATABASE_URL: 'mysql://u:s3cret@h' });
  expect(read).toThrow(/DATABASE_URL .*\nAPI_KEYS /);
  expect(read).not.toThrow('s3cret');
});

test.each([{ API_KEYS: 'read:a' }, { ALLOW_ANONYMOUS: 'true' }])(
  'goes beyond loopback with %o',
  (env) => {
    expect(readSettings({ HOST: '0.0.0.0', ...env }).host).toBe('0.0.0.0');
  },
);

test('reads contexts that are given in place or beside the file', () => {
  const folder = createFolder();
  const context = { '@context': { ex: 'https://example.org/' } };
  const map = { 'https://example.org/a': context, 'https://example.org/b': 'b.jsonld' };
  writeFileSync(join(folder, 'b.jsonld'), JSON.stringify(context));
  writeFileSync(join(folder, 'contexts.json'), JSON.stringify(map));
  expect(readSettings({ CONTEXTS_FILE: join(folder, 'contexts.json') }).contexts).toEqual({
    'https://example.org/a': context,
    'https://example.org/b': context,
  });
});

test.each(Object.entries(DEFAULT_SERVER_LIMITS))(
  '%s can be set, and is documented',
  (name, value) => {
    const setting = limitSetting(name);
    expect(readSettings({ [setting]: String(value + 1) }).limits[name]).toBe(value + 1);
    const manual = readFileSync(new URL('../../docs/operations.md', import.meta.url), 'utf8');
    const row = manual.split('\n').find((line) => line.startsWith(`| \`${setting}\``));
    expect(row).toContain(`| ${value.toLocaleString('en')} `);
  },
);
