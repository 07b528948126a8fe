// The liveness probe (/healthz) and the readiness probe (/readyz).
import { toAppError } from '../platform/errors.js';
import { logFailure } from './failures.js';
import type { ServerContext } from './server-context.js';

type State = 'ok' | 'unavailable';

/** No session has these keys. There are enough to reach each shard of a small Redis cluster. */
const ABSENT_SESSIONS = Array.from({ length: 32 }, (_, index) => `probe ${index}`);

/** Tests the database and the session store with the same reads that a permission check makes. */
export async function probeStores({
  store,
  ephemeral,
  log,
}: ServerContext): Promise<{ database: State; sessions: State }> {
  const stateOf = (read: Promise<unknown>): Promise<State> =>
    read.then(
      () => 'ok',
      (error: unknown) => {
        logFailure(log, toAppError(error));
        return 'unavailable';
      },
    );
  const [database, sessions] = await Promise.all([
    stateOf(store.readVersions([])),
    stateOf(ephemeral.cookies.areLive(ABSENT_SESSIONS)),
  ]);
  return { database, sessions };
}

export function mountHealth(server: ServerContext): void {
  // /readyz needs no authentication and uses the same connections as checks, so concurrent requests share one probe.
  let probe: ReturnType<typeof probeStores> | undefined;
  server.app.get('/healthz', (_request, response) => void response.json({ status: 'ok' }));
  server.app.get('/readyz', async (_request, response) => {
    const stores = await (probe ??= probeStores(server).finally(() => (probe = undefined)));
    const ready = stores.database === 'ok' && stores.sessions === 'ok';
    response.status(ready ? 200 : 503).json({ status: ready ? 'ok' : 'unavailable', ...stores });
  });
}
