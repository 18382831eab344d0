import type { FastifyInstance } from 'fastify';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { OdrlError } from '../../model/index.js';
import type { Store } from '../../store/index.js';
import { refuse } from './refusals.js';

type Load = () => { running: number; queued: number };

const PROBES = ['/healthz', '/readyz', '/metrics'];

/** Adds /healthz, /readyz and /metrics, and one log line and one measurement for each request. */
export function monitor(app: FastifyInstance, store: Store, load: Load): void {
  const metrics = new Registry();
  collectDefaultMetrics({ register: metrics });
  measurePools(metrics, store);
  measureWorkers(metrics, load);
  const durations = new Histogram({
    name: 'odrl_http_request_duration_seconds',
    help: 'Time from receiving a request to having sent its answer.',
    labelNames: ['route', 'status'],
    buckets: [0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60],
    registers: [metrics],
  });

  app.addHook('onResponse', (request, { statusCode: status, elapsedTime }, done) => {
    // The route, never the URL, which is the caller's text and can hold a document.
    const route = request.routeOptions.url ?? 'unknown';
    durations.observe({ route, status }, elapsedTime / 1000);
    const level = status === 200 && PROBES.includes(route) ? 'debug' : 'info';
    const ms = Math.round(elapsedTime * 10) / 10;
    request.log[level]({ method: request.method, route, status, ms }, 'Request answered');
    done();
  });

  const open = { config: { public: true } };
  app.get('/healthz', open, () => ({ status: 'ok' }));
  app.get('/readyz', open, async (request, reply) => {
    try {
      await store.ping();
      return { status: 'ok' };
    } catch (error) {
      request.log.warn({ reason: String(error) }, 'The database does not answer');
      return refuse(reply, 503, new OdrlError('UNAVAILABLE', 'The database does not answer.'));
    }
  });
  app.get('/metrics', (_request, reply) => {
    reply.type(metrics.contentType);
    return metrics.metrics();
  });
}

function measureWorkers(metrics: Registry, load: Load): void {
  new Gauge({
    name: 'odrl_worker_tasks',
    help: 'Tasks that are running in a worker or queued for one.',
    labelNames: ['state'],
    registers: [metrics],
    collect() {
      const { running, queued } = load();
      this.set({ state: 'running' }, running);
      this.set({ state: 'queued' }, queued);
    },
  });
}

function measurePools(metrics: Registry, store: Store): void {
  new Gauge({
    name: 'odrl_database_connections',
    help: 'Connections that are busy or idle, and queries that are waiting for one.',
    labelNames: ['database', 'state'],
    registers: [metrics],
    collect() {
      for (const { name: database, states } of store.connections()) {
        for (const [state, count] of Object.entries(states)) this.set({ database, state }, count);
      }
    },
  });
}
