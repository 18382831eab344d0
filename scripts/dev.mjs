// `npm run dev`: serves, and after each change builds, restarts the server and reloads open pages.
// Arguments go to `serve`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { clearTimeout, setTimeout } from 'node:timers';
import { root } from './steps.mjs';

const FOLDERS = ['src', 'web', 'prisma', 'examples'];
const SETTLE_MS = 100;

const node = (args, env) =>
  spawn(process.execPath, args, { cwd: root, stdio: 'inherit', env: { ...process.env, ...env } });

async function stop(child) {
  if (!child || child.exitCode !== null || child.signalCode !== null) return;
  child.kill();
  await once(child, 'exit');
}

let builder;
let server;
let serverIsStale = true;
let stopping = false;

async function update() {
  if (stopping) return;
  const restart = serverIsStale || server.exitCode !== null;
  serverIsStale = false;
  builder = node(['scripts/build.mjs', 'serve'], { RELOAD_PAGES: '1' });
  const [status] = await once(builder, 'exit');
  if (status !== 0) {
    serverIsStale ||= restart;
    if (!stopping) console.error('The build failed. Waiting for a change.');
  } else if (restart) {
    await stop(server);
    if (!stopping) server = node(['dist/cli/main.js', 'serve', ...process.argv.slice(2)]);
  }
}

let updates = update();
let settling;
function changed(path) {
  if (/(^|[\\/])generated([\\/]|$)/.test(path)) return;
  serverIsStale ||= !path.startsWith('web');
  clearTimeout(settling);
  settling = setTimeout(() => (updates = updates.then(update)), SETTLE_MS);
}

// Folder by folder: on Linux, a recursive watch loses a file that an editor saves by replacing it.
const watched = new Set();
function watch(folder) {
  const full = join(root, folder);
  if (watched.has(folder) || !fs.statSync(full, { throwIfNoEntry: false })?.isDirectory()) return;
  watched.add(folder);
  fs.watch(full, (_event, name) => {
    const path = join(folder, name ?? '');
    if (fs.existsSync(join(root, path))) watch(path);
    else watched.delete(path);
    changed(path);
  });
  for (const name of fs.readdirSync(full)) watch(join(folder, name));
}
FOLDERS.forEach(watch);
fs.watch(root, (_event, name) => name === 'schema.graphql' && changed(name));

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.on(signal, async () => {
    stopping = true;
    await Promise.all([stop(builder), stop(server)]);
    process.exit();
  });
}
