// Reads the OAuth grants, codes and tokens that were issued to apps. They are in the ephemeral store (Redis or the
// database). The store keeps only a hash of each key, and records leave out their id, so a copy of the store holds no
// usable token. Each record is valid only while the session that created it lasts.
import type { AdapterPayload } from 'oidc-provider';
import type { Principal } from '../../people/sessions/principals.js';
import type { AppRow } from '../../store/tables/apps.js';
import { visibleTo, type AppContext } from '../credentials.js';

export const recordKey = (model: string, id: string): string => `oidc ${model} ${id}`;

export async function findRecord({ ephemeral }: AppContext, model: string, id: string): Promise<AdapterPayload | null> {
  const stored = await ephemeral.get(recordKey(model, id));
  return stored === null ? null : { ...(JSON.parse(stored) as AdapterPayload), jti: id };
}

/**
 * Identifies the app (by `instance`, which differs if the app is deleted and created again) and the Rolegate session.
 * oidc-provider copies it into each code and token.
 */
export function sessionUidFor(app: AppRow, principal: Principal): string {
  return `${app.instance} ${principal.cookieKey}`;
}

/** The user that a token's `sessionUid` refers to. Null unless it was issued to this app and the session is live. */
export async function principalOfSessionUid(
  { sessionResolver }: AppContext,
  app: AppRow,
  sessionUid = '',
): Promise<Principal | null> {
  const [instance, cookieKey] = sessionUid.split(' ');
  if (instance !== app.instance || cookieKey === undefined) return null;
  return visibleTo(app, (await sessionResolver.resolve(cookieKey)).principal);
}

/** Revoking a grant does not delete its tokens' records, so this also checks that the grant still exists. */
export async function principalOfAccessToken(
  server: AppContext,
  app: AppRow,
  value: string,
): Promise<Principal | null> {
  const token = /^[\w-]{43}$/.test(value) ? await findRecord(server, 'AccessToken', value) : null;
  if (!token?.grantId || (token.exp ?? 0) * 1000 <= Date.now()) return null;
  return (await findRecord(server, 'Grant', token.grantId)) && principalOfSessionUid(server, app, token.sessionUid);
}
