import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { OdrlError } from '../../../model/index.js';
import { readIfPresent, writePrivate } from './files.js';
import type { Installation } from './installation.js';
import type { Program } from './programs.js';

export const USER = 'odrl';

/** PostgreSQL's own data directory. */
export function clusterOf(dataDir: string): string {
  return join(dataDir, 'postgres');
}

/** Creates the cluster unless it exists, and returns its password. A crash leaves none or a whole one. */
export async function ensureCluster(dataDir: string, installation: Installation): Promise<string> {
  const cluster = clusterOf(dataDir);
  const passwordFile = join(dataDir, 'password');
  if (!existsSync(cluster)) {
    const draft = join(dataDir, 'postgres.new');
    rmSync(draft, { recursive: true, force: true, maxRetries: 10 });
    mkdirSync(draft, { mode: 0o700 });
    installation.own(draft);
    const password = randomBytes(32).toString('hex');
    writePrivate(passwordFile, password);
    await initialise(draft, password, installation);
    renameSync(draft, cluster);
  }
  const password = readIfPresent(passwordFile)?.trim();
  if (!password) {
    throw new OdrlError(
      'UNAVAILABLE',
      `${cluster} is not ours: ${passwordFile} is missing. Set another DATA_DIR.`,
    );
  }
  installation.own(cluster);
  return password;
}

async function initialise(cluster: string, password: string, installation: Installation) {
  async function run(name: Program, args: string[], input?: string): Promise<void> {
    const program = installation.run(name, cluster, args, { stdio: ['pipe', 'ignore', 'pipe'] });
    program.stdin!.on('error', () => undefined).end(input);
    const [complaint] = await Promise.all([text(program.stderr!), once(program, 'close')]);
    if (program.exitCode === 0) return;
    throw new OdrlError('UNAVAILABLE', `Cannot create the embedded database: ${complaint.trim()}`);
  }
  const access = [`--username=${USER}`, '--auth-host=scram-sha-256', '--auth-local=reject'];
  await run('initdb', [...access, '--encoding=UTF8', '--locale=C']);
  // Single-user mode takes the password on its input, where no other user can see it.
  const statement = `ALTER ROLE ${USER} PASSWORD '${password}'\n`;
  await run('postgres', ['--single', '-c', 'exit_on_error=on', 'postgres'], statement);
}
