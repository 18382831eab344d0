import { startProcess } from './process.js';

export type Api = Awaited<ReturnType<typeof startApi>>;

/** A real server on a database of its own, and ways to ask it. */
export async function startApi(env: Record<string, string> = {}) {
  let server = await startProcess(env);
  const request = (query: string, variables?: object, headers?: Record<string, string>) =>
    server.request(query, variables, headers);

  return {
    get url() {
      return server.url;
    },
    log: () => server.log(),
    request,
    /** The value of the query's one root field. Any error fails the test. */
    async ask(query: string, variables?: object) {
      const { data, errors } = await request(query, variables);
      if (errors) throw new Error(JSON.stringify(errors));
      return Object.values<any>(data)[0]; // eslint-disable-line @typescript-eslint/no-explicit-any
    },
    /** The first error, as `{status, message, code, path}`, or undefined. */
    async refusal(query: string, variables?: object, headers?: Record<string, string>) {
      const { status, errors } = await request(query, variables, headers);
      return errors && { status, message: errors[0].message, ...errors[0].extensions };
    },
    /** Sends a body exactly as written. */
    async post(body: string | Buffer, headers = { 'content-type': 'application/json' }) {
      const response = await fetch(`${server.url}graphql`, { method: 'POST', headers, body });
      return { status: response.status, ...(await response.json()) };
    },
    async restart() {
      await server.stop();
      server = await startProcess(server.env);
    },
    stop: () => server.stop(),
  };
}
