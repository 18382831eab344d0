// `npm start`: builds what is stale, then serves in this same process, so that signals reach it.
// package.json runs this with `exec`, because a shell in between would swallow SIGTERM, and
// again without, for Windows, which has no `exec`.
import { setInterval } from 'node:timers';
import { fileURLToPath } from 'node:url';
import { buildFor } from './steps.mjs';

buildFor('serve');

// npm cannot pass on a `kill -9`, and a server left behind would hold the port and the data.
if (process.env.npm_lifecycle_event === 'start') {
  const npm = process.ppid;
  setInterval(() => process.ppid === npm || process.kill(process.pid, 'SIGTERM'), 200).unref();
}

const main = new URL('../dist/cli/main.js', import.meta.url);
process.argv.splice(1, 1, fileURLToPath(main), 'serve');
await import(main.href);
