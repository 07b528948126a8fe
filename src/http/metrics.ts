// GET /metrics, for Prometheus. No label holds a tenant, a user or anything else that a caller chose.
import type { RequestHandler } from 'express';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { unauthenticated } from '../changes/actor.js';
import { isKeyInForce } from '../changes/revision.js';
import { packageVersion } from '../platform/version.js';
import { readInstallation } from '../store/installation.js';
import { failuresAsProblems } from './failures.js';
import { probeStores } from './health.js';
import type { ServerContext } from './server-context.js';
import { bearerToken } from './request.js';

const OUTCOMES = ['allowed', 'denied', 'invalid', 'failed'] as const;
const CONFIG_POLL_MILLISECONDS = 2000;
const BUCKETS = [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10];
const AREAS = Object.entries({
  scim: /^\/scim\//i,
  admin_api: /^\/api\/v1\/admin\//i,
  operator_api: /^\/api\/v1\/operator\//i,
  authzen: /^\/access\//i,
  oidc_provider: /^\/oidc\//i,
  sso: /^\/sso\//i,
  console: /^\/console(\/|$)/i,
  probes: /^\/(healthz|readyz|metrics)$/i,
});

function timeRequests(registry: Registry): RequestHandler {
  const durations = new Histogram({
    name: 'rolegate_request_duration_seconds',
    help: 'Requests other than the check, the session and forward-auth',
    labelNames: ['area', 'status'],
    buckets: BUCKETS,
    registers: [registry],
  });
  return ({ path }, response, next) => {
    const area = AREAS.find(([, pattern]) => pattern.test(path))?.[0] ?? 'other';
    const end = durations.startTimer();
    response.on('close', () => end({ area, status: response.headersSent ? response.statusCode : 'abandoned' }));
    next();
  };
}

function createRegistry(server: ServerContext): Registry {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });
  const build = new Gauge({ name: 'rolegate_build_info', help: 'Always 1', labelNames: ['version'], registers });
  build.set({ version: packageVersion() }, 1);
  new Counter({
    name: 'rolegate_decisions_total',
    help: 'Answers to apps',
    labelNames: ['route', 'outcome'],
    registers,
    collect() {
      this.reset();
      for (const [route, outcomes] of Object.entries(server.counters)) {
        for (const outcome of OUTCOMES) this.inc({ route, outcome }, outcomes[outcome]);
      }
    },
  });
  new Counter({
    name: 'rolegate_job_failures_total',
    help: 'Runs of background jobs that failed',
    registers,
    collect() {
      this.reset();
      this.inc(server.jobs.failures);
    },
  });
  new Counter({
    name: 'rolegate_write_reruns_total',
    help: 'Batches of writes that had to run again',
    labelNames: ['cause'],
    registers,
    collect() {
      this.reset();
      for (const [cause, count] of Object.entries(server.store.reruns)) this.inc({ cause }, count);
    },
  });
  new Gauge({
    name: 'rolegate_store_up',
    help: 'Whether the store answered during this scrape',
    labelNames: ['store'],
    registers,
    async collect() {
      for (const [store, state] of Object.entries(await probeStores(server)))
        this.set({ store }, Number(state === 'ok'));
    },
  });
  return registry;
}

/** Mount it first, so that it times every other route. */
export async function mountMetrics(server: ServerContext): Promise<void> {
  // If another node has applied a newer config file, that file's `metrics_key` is the valid one. The stored config is
  // read in the background, because a scrape must be answered even while the database is down.
  let { applied_config: applied } = await readInstallation(server.store);
  server.jobs.every('read the revision', CONFIG_POLL_MILLISECONDS, async () => {
    applied = (await readInstallation(server.store)).applied_config;
  });
  const registry = createRegistry(server);
  const scrape: RequestHandler = async (request, response) => {
    if (!isKeyInForce(server.settings, applied, 'metrics_key', bearerToken(request) ?? ''))
      throw unauthenticated('Send `metrics_key` as a bearer token.');
    response.setHeader('content-type', registry.contentType).end(await registry.metrics());
  };
  server.app.use(timeRequests(registry));
  server.app.get('/metrics', scrape, failuresAsProblems(server.log));
}
