// Grants, codes and tokens, in the ephemeral store. It keeps only a hash of each key, and the record leaves the id out,
// so a copy of the store holds no usable token. None of them counts for longer than the session that it came from.
import type { AdapterPayload } from 'oidc-provider';
import type { Principal } from '../../people/sessions/principals.js';
import type { AppRow } from '../../store/tables/apps.js';
import { visibleTo, type AppHost } from '../credentials.js';

export const recordKey = (model: string, id: string): string => `oidc ${model} ${id}`;

export async function findRecord({ ephemeral }: AppHost, model: string, id: string): Promise<AdapterPayload | null> {
  const stored = await ephemeral.get(recordKey(model, id));
  return stored === null ? null : { ...(JSON.parse(stored) as AdapterPayload), jti: id };
}

/** oidc-provider copies this from the session to each code and token. */
export function sessionUidFor(app: AppRow, principal: Principal): string {
  return `${app.instance} ${principal.cookieKey}`;
}

/** Null unless the token was issued to this very app, and its session is live now. */
export async function holderOf({ sessionResolver }: AppHost, app: AppRow, sessionUid = ''): Promise<Principal | null> {
  const [instance, cookieKey] = sessionUid.split(' ');
  if (instance !== app.instance || cookieKey === undefined) return null;
  return visibleTo(app, (await sessionResolver.resolve(cookieKey)).principal);
}

/** Revoking a grant deletes only its own record, so each token is judged by that too. */
export async function holderOfAccessToken(host: AppHost, app: AppRow, value: string): Promise<Principal | null> {
  const token = /^[\w-]{43}$/.test(value) ? await findRecord(host, 'AccessToken', value) : null;
  if (!token?.grantId || (token.exp ?? 0) * 1000 <= Date.now()) return null;
  return (await findRecord(host, 'Grant', token.grantId)) && holderOf(host, app, token.sessionUid);
}
