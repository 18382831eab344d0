import { execFileSync, spawn, type ChildProcess, type StdioOptions } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { clusterOf } from './cluster.js';
import {
  findInstalledPrograms,
  findPackagedBuild,
  pathOf,
  programEnvironment,
  type Account,
  type Program,
} from './programs.js';

/** PostgreSQL's programs, and the account that runs them. */
export interface Installation {
  /** Starts a program on the cluster in the folder `cluster`. */
  run(program: Program, cluster: string, args: string[], options: RunOptions): ChildProcess;
  /** Gives a file or a folder, with all that it holds, to the account. */
  own(path: string): void;
  remove(): void;
}

interface RunOptions {
  readonly stdio: StdioOptions;
  readonly env?: Record<string, string>;
}

/**
 * PostgreSQL refuses to run as root, so root runs it as `nobody`, who may be unable to enter the
 * folders above the programs or the data. No permission of those folders is changed: an installed
 * build there is passed over, the packaged one is copied to a temporary folder, and the data is
 * handed over as the working directory.
 */
export function prepareInstallation(dataDir: string): Installation {
  const account = process.getuid?.() === 0 ? chooseAccount(dataDir) : undefined;
  let programs = choosePrograms(dataDir, account);

  function own(path: string): void {
    const stats = fs.lstatSync(path);
    if (!account || stats.uid === account.uid) return;
    if (stats.isDirectory()) for (const name of fs.readdirSync(path)) own(join(path, name));
    fs.lchownSync(path, account.uid, account.gid);
  }

  return {
    own,
    run(program, cluster, args, { stdio, env }) {
      // An upgrade may have moved them since the last start.
      if (!fs.existsSync(pathOf(program, programs.folder)))
        programs = choosePrograms(dataDir, account);
      const PGDATA = account && process.platform === 'linux' ? '/proc/self/cwd' : cluster;
      return spawn(pathOf(program, programs.folder), args, {
        ...account,
        cwd: cluster,
        env: { ...programEnvironment(), ...env, PGDATA },
        stdio,
        // Out of the terminal's process group: Ctrl-C must let requests drain first.
        detached: true,
        windowsHide: true,
      });
    },
    remove() {
      if (programs.copy) fs.rmSync(programs.copy, { recursive: true, force: true });
    },
  };
}

/** An ordinary user's cluster stays theirs, so that one use of sudo does not lock them out. */
function chooseAccount(dataDir: string): Account {
  const owner = fs.statSync(clusterOf(dataDir), { throwIfNoEntry: false });
  if (owner && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid };
  return { uid: idOf('-u'), gid: idOf('-g') };
}

function idOf(flag: '-u' | '-g'): number {
  return Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
}

function choosePrograms(dataDir: string, account?: Account): { folder: string; copy?: string } {
  const installed = findInstalledPrograms(account);
  if (installed) return { folder: installed };
  const packaged = findPackagedBuild();
  if (!account || isOpenToAll(packaged)) return { folder: join(packaged, 'bin') };
  const copy = copyPrograms(packaged, dataDir);
  return { folder: join(copy, 'bin'), copy };
}

function isOpenToAll(folder: string): boolean {
  const parent = dirname(folder);
  return (fs.statSync(folder).mode & 0o001) !== 0 && (parent === folder || isOpenToAll(parent));
}

function copyPrograms(packaged: string, dataDir: string): string {
  const parent = isOpenToAll(tmpdir()) ? tmpdir() : '/tmp';
  const prefix = `odrl-postgres-${createHash('sha256').update(dataDir).digest('hex').slice(0, 16)}-`;
  for (const name of fs.readdirSync(parent).filter((entry) => entry.startsWith(prefix))) {
    const leftOver = join(parent, name);
    if (fs.lstatSync(leftOver).uid === 0) fs.rmSync(leftOver, { recursive: true, force: true });
  }
  const copy = fs.mkdtempSync(join(parent, prefix));
  copyOpenly(packaged, copy);
  return copy;
}

function copyOpenly(from: string, to: string): void {
  const stats = fs.lstatSync(from);
  if (stats.isSymbolicLink()) return fs.symlinkSync(fs.readlinkSync(from), to);
  if (stats.isDirectory()) {
    fs.mkdirSync(to, { recursive: true });
    for (const name of fs.readdirSync(from)) copyOpenly(join(from, name), join(to, name));
  } else {
    fs.copyFileSync(from, to);
  }
  fs.chmodSync(to, 0o755);
}
