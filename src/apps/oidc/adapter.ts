// oidc-provider's storage adapter. Clients are Rolegate's apps, and everything else is in the ephemeral store (expiring
// values, in Redis or the database).
import { errors, type Adapter, type AdapterPayload } from 'oidc-provider';
import { newToken } from '../../platform/crypto/crypto.js';
import type { AppRow } from '../../store/tables/apps.js';
import { currentAppsVersion, type AppContext } from '../credentials.js';
import { findRecord, recordKey } from './records.js';

/** Sessions and interactions are not stored, because users sign in through Rolegate's own pages and sessions. */
const STORED_MODELS = ['Grant', 'AuthorizationCode', 'AccessToken', 'RefreshToken'];
/** How long a used authorization code is remembered. It is longer than a code is valid. */
const SPENT_CODE_SECONDS = 600;
/** oidc-provider requires a secret for each client. This one is never used: provider.ts checks app keys by hash. */
const UNUSED_SECRET = newToken();

export async function findClientApp(server: AppContext, id: unknown): Promise<AppRow | null> {
  const app = typeof id === 'string' ? await server.registry.byId(id, await currentAppsVersion(server)) : null;
  return app?.redirect_uris.length ? app : null;
}

function toClient({ id, redirect_uris }: AppRow): AdapterPayload {
  return {
    client_id: id,
    client_secret: UNUSED_SECRET,
    redirect_uris,
    grant_types: ['authorization_code', 'refresh_token'],
    response_types: ['code'],
    require_auth_time: true,
  };
}

export function adapterFor(server: AppContext, model: string): Adapter {
  const { ephemeral } = server;
  const stored = STORED_MODELS.includes(model);
  const revokeGrant = async (grantId: string): Promise<void> => {
    await ephemeral.take(recordKey('Grant', grantId));
  };
  return {
    async upsert(id, { jti, ...payload }, seconds) {
      if (stored && seconds !== undefined) await ephemeral.set(recordKey(model, id), JSON.stringify(payload), seconds);
    },
    async find(id) {
      if (model !== 'Client') return stored ? ((await findRecord(server, model, id)) ?? undefined) : undefined;
      const app = await findClientApp(server, id);
      return app ? toClient(app) : undefined;
    },
    /** Atomic across nodes. Using a code twice also revokes the tokens from its first use (RFC 6749, section 4.1.2). */
    async consume(id) {
      if (await ephemeral.setIfAbsent(recordKey(`spent ${model}`, id), '1', SPENT_CODE_SECONDS)) return;
      await revokeGrant((await findRecord(server, model, id))?.grantId ?? '');
      throw new errors.InvalidGrant('already used');
    },
    async destroy(id) {
      if (stored) await ephemeral.take(recordKey(model, id));
    },
    revokeByGrantId: revokeGrant,
    findByUid: () => Promise.resolve(undefined),
    findByUserCode: () => Promise.resolve(undefined),
  };
}
