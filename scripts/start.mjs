// `npm start`: builds what is stale, then serves in this same process, so that signals reach it.
import { fileURLToPath } from 'node:url';
import './build.mjs';

const main = new URL('../dist/cli/main.js', import.meta.url);
process.argv.splice(1, 1, fileURLToPath(main), 'serve');
await import(main.href);
