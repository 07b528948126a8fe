// Loads the principals behind sessions (each a signed-in user with their resolved roles) from one database snapshot.
// Each carries the user's and the policy's version, so that a cached copy can be checked for staleness.
import type { Subject } from '../../access/decide.js';
import type { Entitlements } from '../../access/model.js';
import { resolveAccess } from '../../access/resolve.js';
import { loadPeople, type Person } from '../../changes/facts.js';
import type { Policy } from '../../changes/policy.js';
import type { Services } from '../../changes/services.js';
import { distinct, groupBy } from '../../platform/collections.js';
import { sessions, type SessionRow } from '../../store/tables/people.js';
import { tenants } from '../../store/tables/tenants.js';
import { sessionState } from './sessions.js';

/** A user with their resolved roles and grants, which is all that an access decision needs to know about them. */
export interface ResolvedUser extends Subject {
  readonly policy: Policy;
  readonly email: string | null;
  readonly name: string | null;
}

/** The signed-in user behind a session. */
export interface Principal extends ResolvedUser {
  readonly sessionId: string;
  /** The key of the session cookie's record in the ephemeral store. */
  readonly cookieKey: string;
  /** The hash of the second cookie, which the console and the admin API also require. */
  readonly consoleHash: string;
  readonly awaitingMfa: boolean;
  readonly userVersion: number;
  /** When the session ends or, if sooner, when one of the user's roles or grants expires. */
  readonly validUntil: number;
}

export function resolveUser(
  policy: Policy,
  { user, facts }: Person,
  now: number,
): ResolvedUser & { validUntil: number } {
  const { holdings, grants, validUntil } = resolveAccess(policy, facts, now);
  const access = { holdings: holdings.map(({ role, scope }) => ({ role, scope })), grants };
  const provedEmail = user.email_proved ? user.email_key : null;
  return { id: user.id, email: user.email, name: user.name, provedEmail, access, policy, validUntil };
}

/**
 * Builds a session's principal, or returns null if the session has ended. A node caches a principal for every open
 * session, so this is written to save memory. Principals with equal roles and grants share one object, which `accesses`
 * holds under its JSON. The fields are listed one by one, since a spread would double the object's size.
 */
function toPrincipal(
  policy: Policy,
  person: Person,
  session: SessionRow,
  accesses: Map<string, Entitlements>,
): Principal | null {
  const now = Date.now();
  const state = sessionState(policy, person.user, session);
  if (state === 'ended' || session.expires_at <= now) return null;
  const { id, email, name, provedEmail, access, validUntil } = resolveUser(policy, person, now);
  const accessText = JSON.stringify(access);
  if (!accesses.has(accessText)) accesses.set(accessText, access);
  return {
    id,
    email,
    name,
    provedEmail: provedEmail === email ? email : provedEmail,
    access: accesses.get(accessText) ?? access,
    policy,
    sessionId: session.id,
    cookieKey: session.cookie_key,
    consoleHash: session.console_hash,
    awaitingMfa: state === 'awaiting_mfa',
    userVersion: person.user.version,
    validUntil: Math.min(validUntil, session.expires_at),
  };
}

/** The principals of those sessions that have not ended. Takes at most `LIST_LIMIT` keys. */
export function loadPrincipals({ store, policies }: Services, cookieKeys: readonly string[]): Promise<Principal[]> {
  return store.snapshot(async (view) => {
    const rows = await view.acrossTenants(sessions, { cookie_key: cookieKeys }, { limit: cookieKeys.length });
    const byTenant = groupBy(rows, (row) => row.tenant_id);
    const principals: Principal[] = [];
    const accesses = new Map<string, Entitlements>();
    for (const tenant of await view.installation.listAny(tenants, 'id', [...byTenant.keys()])) {
      const db = view.read(tenant.id);
      const policy = await policies.at({ db, installation: view.installation, tenant });
      const byUser = groupBy(byTenant.get(tenant.id) ?? [], (row) => row.user_id);
      for (const person of await loadPeople(db, distinct(byUser.keys()))) {
        principals.push(
          ...(byUser.get(person.user.id) ?? []).flatMap((row) => toPrincipal(policy, person, row, accesses) ?? []),
        );
      }
    }
    return principals;
  });
}
