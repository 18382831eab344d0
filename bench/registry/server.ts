import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { json } from 'node:stream/consumers';

export type Server = Awaited<ReturnType<typeof startServer>>;

/** The built server with its default settings, on the embedded PostgreSQL in `dataDir`. */
export async function startServer(dataDir: string, command = 'dist/cli/main.js') {
  const child = spawn(process.execPath, [command, 'serve'], {
    env: { PATH: process.env.PATH, PORT: '0', DATA_DIR: dataDir, LOG_LEVEL: 'warn' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const greeting = await Promise.race([once(child.stdout, 'data'), exited]);
  const url = /http:\S+/.exec(String(greeting))?.[0];
  if (!url) throw new Error('The server did not start.');
  const agent = new Agent({ keepAlive: true });
  const headers = { 'content-type': 'application/json' };

  return {
    /** The value of the query's one root field. */
    async ask<Answer>(query: string, variables?: object): Promise<Answer> {
      const outgoing = request(`${url}graphql`, { method: 'POST', agent, headers });
      const [response] = await once(outgoing.end(JSON.stringify({ query, variables })), 'response');
      const { data, errors } = (await json(response)) as { data: object; errors?: unknown };
      if (errors) throw new Error(JSON.stringify(errors));
      return Object.values(data)[0] as Answer;
    },
    /** Resident memory, workers included. Only Linux keeps the peak; elsewhere it is that of now. */
    peakMegabytes(): number {
      const kilobytes =
        process.platform === 'linux'
          ? /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))![1]
          : execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)]);
      return (Number(kilobytes) * 1024) / 1e6;
    },
    async stop() {
      agent.destroy();
      child.kill();
      await exited;
    },
  };
}
