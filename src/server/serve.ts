import { setFlagsFromString } from 'node:v8';
import type { Settings } from './settings.js';
import { startServer } from './start.js';

/** Runs the registry until the process is told to stop. Resolves once it is listening. */
export async function serve(settings: Settings): Promise<void> {
  // V8 otherwise lets each thread's heap grow to four times what is in use before it collects.
  setFlagsFromString('--heap-growing-percent=100');
  const server = await startServer(settings);
  let stopping = false;
  function stop(signal: NodeJS.Signals): void {
    // Under npm, one Ctrl-C arrives twice.
    if (stopping) return;
    stopping = true;
    server.log.info({ signal }, 'Stopping');
    server.close().catch((error: unknown) => {
      server.log.error({ err: error }, 'Failed to stop cleanly');
      process.exit(1);
    });
  }
  process.on('SIGTERM', stop).on('SIGINT', stop);
  console.log(`ODRL registry is ready at ${server.url}`);
}
