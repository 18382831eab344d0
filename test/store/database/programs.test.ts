import {
  chmodSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, relative } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { startEmbedded } from '../../../src/store/database/embedded/index.js';
import { prepareInstallation } from '../../../src/store/database/embedded/installation.js';
import { findInstalledPrograms } from '../../../src/store/database/embedded/programs.js';
import { runSql } from '../../support/database.js';

const parent = realpathSync(mkdtempSync(join(tmpdir(), 'odrl-programs-')));
chmodSync(parent, 0o755);
const account = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : undefined;
const installed = findInstalledPrograms(account);

afterEach(() => vi.unstubAllEnvs());
afterAll(() => rmSync(parent, { recursive: true, force: true }));

function fakeBuild(name, version, programs = ['initdb', 'pg_ctl', 'postgres']) {
  const folder = join(parent, name);
  mkdirSync(folder);
  for (const program of programs) {
    const script = `#!/bin/sh\necho '${program} (PostgreSQL) ${version}'\n`;
    writeFileSync(join(folder, program), script, { mode: 0o755 });
  }
  return folder;
}

function setPath(...folders) {
  vi.stubEnv('PATH', [...folders, '/usr/bin', '/bin'].join(delimiter));
}

async function chosenVersion(installation = prepareInstallation(parent)) {
  try {
    const stdio = ['ignore', 'pipe', 'inherit'];
    return await text(installation.run('postgres', parent, ['--version'], { stdio }).stdout);
  } finally {
    installation.remove();
  }
}

test('prefers the first whole release of 18 on PATH to the packaged build', async () => {
  setPath(
    join(parent, 'absent'),
    relative('.', fakeBuild('relative', '18.97')),
    fakeBuild('older', '17.6'),
    fakeBuild('newer', '19.1'),
    fakeBuild('beta', '18beta1'),
    fakeBuild('partial', '18.96', ['postgres']),
    fakeBuild('first', '18.98 (Debian 18.98-1)'),
    fakeBuild('second', '18.99'),
  );
  expect(await chosenVersion()).toContain('18.98');
});

test('follows a link to the folder that holds the other programs', () => {
  const build = fakeBuild('linked', '18.1');
  const links = fakeBuild('links', '', []);
  symlinkSync(join(build, 'postgres'), join(links, 'postgres'));
  setPath(links);
  expect(findInstalledPrograms()).toBe(build);
});

test('passes over a build that needs more of the environment than it will get', async () => {
  const shim = fakeBuild('shim', '18.98');
  writeFileSync(join(shim, 'postgres'), '#!/bin/sh\necho "postgres (PostgreSQL) ${CHOSEN:?}"\n');
  vi.stubEnv('CHOSEN', '18.98');
  setPath(shim, fakeBuild('plain', '18.99'));
  expect(await chosenVersion()).toContain('18.99');
});

test('looks again when an upgrade has removed the chosen build', async () => {
  const removed = fakeBuild('removed', '18.98');
  setPath(removed, fakeBuild('upgraded', '18.99'));
  const installation = prepareInstallation(parent);
  rmSync(removed, { recursive: true });
  expect(await chosenVersion(installation)).toContain('18.99');
});

test.runIf(process.env.CI_POSTGRES)('finds the build that CI installed', () => {
  setPath(process.env.CI_POSTGRES);
  expect(findInstalledPrograms(account)).toBe(realpathSync(process.env.CI_POSTGRES));
});

test.runIf(account)('passes over a build that only root can enter', async () => {
  const closed = fakeBuild('closed', '18.98');
  chmodSync(closed, 0o700);
  setPath(closed, fakeBuild('open', '18.99'));
  expect(await chosenVersion()).toContain('18.99');
});

test('opens one folder with the packaged build and an installed one in turn', async ({ skip }) => {
  setPath();
  skip(!installed || findInstalledPrograms() !== undefined, 'needs PostgreSQL 18 on PATH alone');
  for (const [name, turns] of Object.entries({
    packagedFirst: [[], [installed], []],
    installedFirst: [[installed], [], [installed]],
  })) {
    for (const [turn, folders] of turns.entries()) {
      setPath(...folders);
      const { url, stop } = await startEmbedded(join(parent, name));
      try {
        await runSql(url, 'CREATE TABLE IF NOT EXISTS run (build text)');
        await runSql(url, 'INSERT INTO run VALUES (version())');
        const sql = 'SELECT count(*)::int AS runs, count(DISTINCT build)::int AS builds FROM run';
        expect(await runSql(url, sql)).toEqual([{ runs: turn + 1, builds: Math.min(turn + 1, 2) }]);
      } finally {
        await stop();
      }
    }
  }
});
