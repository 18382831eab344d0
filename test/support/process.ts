import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { inject } from 'vitest';
import { createDatabaseUrl } from './database.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
let main: string | undefined;

/** Settings under which a server that overshoots a limit dies, and so fails its test. */
export const MEMORY_CAP = { NODE_OPTIONS: '--max-old-space-size=512' };

/** A folder that is removed when the run ends. */
export function createFolder(): string {
  return mkdtempSync(join(inject('postgres').folder, 'scratch-'));
}

/** The command, compiled from the source as it is now, so that no test meets a stale dist/. */
export function buildCommand(): string {
  if (main) return main;
  const folder = createFolder();
  const entryPoints = readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((path) => /(?<!\.d)\.ts$/.test(path))
    .map((path) => join(root, 'src', path));
  buildSync({ entryPoints, outdir: join(folder, 'dist'), format: 'esm', target: 'node20.19' });
  for (const path of ['package.json', 'node_modules', 'prisma', 'schema.graphql', 'dist/web']) {
    symlinkSync(join(root, path), join(folder, path));
  }
  return (main = join(folder, 'dist/cli/main.js'));
}

/**
 * A real server on a free port, with a new database unless `env` has DATABASE_URL or DATA_DIR.
 * Rejects with what the server printed if it does not start.
 */
export async function startProcess(env: Record<string, string> = {}) {
  const database = env.DATA_DIR
    ? {}
    : { DATABASE_URL: env.DATABASE_URL ?? (await createDatabaseUrl()) };
  const settings = { PATH: process.env.PATH, PORT: '0', ...database, ...env };
  const child = spawn(process.execPath, [buildCommand(), 'serve'], { env: settings });
  let log = '';
  child.stderr.setEncoding('utf8').on('data', (text) => (log += text));
  const exited = once(child, 'close').then(([code]) => code as number | null);
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', (line) => resolve(/http:\S+/.exec(String(line))?.[0] ?? ''));
    void exited.then((code) => reject(new Error(`The server exited with ${code}: ${log}`)));
  });

  return {
    url,
    pid: child.pid!,
    /** Pass this to `startProcess` to start again on the same data. */
    env: settings as Record<string, string>,
    log: () => log,
    async request(query: string, variables?: object, headers?: Record<string, string>) {
      const response = await fetch(`${url}graphql`, {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...headers },
        body: JSON.stringify({ query, variables }),
      });
      return { status: response.status, ...(await response.json()) };
    },
    /** Resolves to the exit code. */
    stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      return exited;
    },
  };
}
