import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, resolve } from 'node:path';
import { DIALECTS, OdrlError, type Dialect } from '../model/index.js';
import { DEFAULT_POOL, type DatabaseSettings } from '../store/index.js';
import { DEFAULT_API_LIMITS, type ApiLimits } from './graphql/limits.js';
import { isLoopback } from './http/loopback.js';

export type Access = 'read' | 'write';

export interface ApiKey {
  readonly access: Access;
  readonly key: string;
}

/** Each is set by `LIMIT_` and its name: `LIMIT_BODY_BYTES`. */
export interface ServerLimits extends ApiLimits {
  readonly bodyBytes: number;
  /** Bytes of all the large request bodies that are held at one time. */
  readonly bufferedBytes: number;
  /** For each key. Without keys there is no limit. */
  readonly requestsPerMinute: number;
}

export const DEFAULT_SERVER_LIMITS: ServerLimits = {
  ...DEFAULT_API_LIMITS,
  bodyBytes: 100 * 2 ** 20,
  bufferedBytes: 400 * 2 ** 20,
  requestsPerMinute: 60_000,
};

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;

const LARGEST_NUMBER = 2 ** 31 - 1;

export interface Settings {
  readonly host: string;
  readonly port: number;
  readonly database: DatabaseSettings;
  readonly apiKeys: readonly ApiKey[];
  /** Serve without keys beyond loopback, under any host name. */
  readonly allowAnonymous: boolean;
  readonly corsOrigins: readonly string[];
  /** JSON-LD contexts by URL, beside the built-in ones. */
  readonly contexts: Readonly<Record<string, object>>;
  /** For documents that name none. */
  readonly defaultDialect: Dialect;
  readonly workers: number;
  readonly logLevel: (typeof LOG_LEVELS)[number];
  readonly limits: ServerLimits;
}

type Environment = Readonly<Record<string, string | undefined>>;

/** Reads the settings, and refuses with every fault at once. No message repeats a secret. */
export function readSettings(environment: Environment = process.env): Settings {
  const faults: string[] = [];
  function read<T>(name: string, fallback: T, parse: (text: string) => T): T {
    const text = environment[name]?.trim();
    if (!text) return fallback;
    try {
      return parse(text);
    } catch (error) {
      faults.push(`${name} ${(error as Error).message}`);
      return fallback;
    }
  }

  const limits = { ...DEFAULT_SERVER_LIMITS };
  for (const name of Object.keys(limits) as (keyof ServerLimits)[]) {
    limits[name] = read(limitSetting(name), limits[name], wholeNumber(1));
  }
  const settings: Settings = {
    host: read('HOST', '127.0.0.1', String),
    port: read('PORT', 4000, wholeNumber(0, 65_535)),
    database: {
      url: read('DATABASE_URL', undefined, databaseUrl),
      readUrl: read('READ_DATABASE_URL', undefined, databaseUrl),
      dataDir: resolve(read('DATA_DIR', '.data', String)),
      poolSize: read('DATABASE_POOL_SIZE', DEFAULT_POOL.poolSize, wholeNumber(2, 1000)),
      statementMs: read('LIMIT_STATEMENT_MS', DEFAULT_POOL.statementMs, wholeNumber(1, 86_400_000)),
    },
    apiKeys: read('API_KEYS', [], apiKeys),
    allowAnonymous: read('ALLOW_ANONYMOUS', 'false', oneOf(['true', 'false'])) === 'true',
    corsOrigins: read('CORS_ORIGINS', [], (text) => list(text).map(origin)),
    contexts: read('CONTEXTS_FILE', {}, contexts),
    defaultDialect: read('DEFAULT_DIALECT', 'ODRL', (text) => oneOf(DIALECTS)(text.toUpperCase())),
    workers: read('WORKERS', Math.min(Math.max(availableParallelism(), 2), 8), wholeNumber(1, 256)),
    logLevel: read('LOG_LEVEL', 'info', oneOf(LOG_LEVELS)),
    limits,
  };

  const hasKeys = Boolean(environment.API_KEYS?.trim());
  if (!hasKeys && !settings.allowAnonymous && !isLoopback(settings.host)) {
    faults.push(
      `HOST ${settings.host} is open to other machines: set API_KEYS, or ALLOW_ANONYMOUS=true to let anyone read and write.`,
    );
  }
  if (hasKeys && settings.allowAnonymous) {
    faults.push('ALLOW_ANONYMOUS contradicts API_KEYS: set only one of them.');
  }
  if (settings.database.readUrl && !environment.DATABASE_URL?.trim()) {
    faults.push('READ_DATABASE_URL needs DATABASE_URL, the primary that it follows.');
  }
  if (limits.bufferedBytes < limits.bodyBytes) {
    faults.push(`LIMIT_BUFFERED_BYTES must be at least LIMIT_BODY_BYTES (${limits.bodyBytes}).`);
  }
  if (faults.length > 0) throw new OdrlError('BAD_USER_INPUT', faults.join('\n'));
  return settings;
}

/** The environment variable of a limit: `bodyBytes` is set by `LIMIT_BODY_BYTES`. */
export function limitSetting(name: keyof ServerLimits): string {
  return `LIMIT_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
}

function list(text: string): string[] {
  return text.split(',').map((item) => item.trim());
}

function wholeNumber(least: number, most = LARGEST_NUMBER) {
  return (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new Error(`must be a whole number from ${least} to ${most}.`);
  };
}

function oneOf<const T extends string>(choices: readonly T[]) {
  return (text: string): T => {
    const choice = choices.find((candidate) => candidate === text);
    if (choice === undefined) throw new Error(`must be one of ${choices.join(', ')}.`);
    return choice;
  };
}

function databaseUrl(text: string): string {
  if (/^postgres(ql)?:\/\//.test(text)) return text;
  throw new Error('must look like postgresql://user:password@host:5432/database.');
}

function apiKeys(text: string): ApiKey[] {
  const keys = list(text).map((entry, index): ApiKey => {
    const [, access, key] = /^(read|write):([!-~]+)$/.exec(entry) ?? [];
    if (key === undefined) throw new Error(`entry ${index + 1} must be read:KEY or write:KEY.`);
    return { access: access as Access, key };
  });
  if (new Set(keys.map(({ key }) => key)).size < keys.length) throw new Error('repeats a key.');
  return keys;
}

function origin(text: string): string {
  if (URL.canParse(text) && new URL(text).origin === text) return text;
  throw new Error('must list origins such as https://portal.example, with no path or wildcard.');
}

/** The file maps each URL to a context document, or to the path of one beside the file. */
function contexts(file: string): Record<string, object> {
  return Object.fromEntries(
    Object.entries(readJsonObject(file)).map(([url, entry]: [string, unknown]) => {
      if (!URL.canParse(url)) throw new Error(`has the key ${JSON.stringify(url)}, not a URL.`);
      const document =
        typeof entry === 'string' ? readJsonObject(resolve(dirname(file), entry)) : entry;
      if (typeof document !== 'object' || document === null || !('@context' in document)) {
        throw new Error(`gives no document with an "@context" for ${url}.`);
      }
      return [url, document];
    }),
  );
}

function readJsonObject(file: string): object {
  try {
    const value: unknown = JSON.parse(readFileSync(file, 'utf8'));
    if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value;
    throw new Error('it is not a JSON object');
  } catch (error) {
    throw new Error(`cannot be read at ${file}: ${(error as Error).message}.`, { cause: error });
  }
}
