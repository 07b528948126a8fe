// Who is acting, and with what authority.
import { hasPermission, type Authority, type Limits } from '../access/authority.js';
import type { BuiltInPermission } from '../access/permissions.js';
import { resolveAccess } from '../access/resolve.js';
import type { Party } from '../audit/chain.js';
import { AppError } from '../platform/errors.js';
import type { Reader } from '../store/rows.js';
import { sessions, type UserRow } from '../store/tables/people.js';
import { setupLinks, type SetupLinkRow } from '../store/tables/setup-links.js';
import { adminKeys } from '../store/tables/tenants.js';
import { loadPerson } from './facts.js';
import type { Policy } from './policy.js';

export type Actor = Party &
  (
    | { readonly type: 'user'; readonly sessionId: string }
    | { readonly type: 'key' }
    /** The operator and their file stand above the tenant's roles. */
    | { readonly type: 'operator' | 'config' }
    /** These hold no permission. They may do only what a use-case names them for. */
    | { readonly type: 'connection' | 'link' | 'setup_link' | 'system' }
    | { readonly type: 'directory'; readonly instance: string }
  );

export const OPERATOR: Actor = { type: 'operator', id: 'operator', label: 'Operator' };
export const CONFIG_FILE: Actor = { type: 'config', id: 'config', label: 'Config file' };
export const SYSTEM: Actor = { type: 'system', id: 'system', label: 'Rolegate' };

/** One way to be allowed: a permission held tenant-wide or in a scope, being this user, or being this kind of actor. */
export type Need =
  | BuiltInPermission
  | { readonly permission: BuiltInPermission; readonly scope: string | null }
  | { readonly self: string }
  | { readonly actor: Actor['type'] };

/** Any one of a list will do. The operator and the config file meet every need. */
export type Needs = Need | readonly Need[];

export function partyOf(user: Pick<UserRow, 'id' | 'email' | 'name'>): Party {
  return { type: 'user', id: user.id, label: user.email ?? user.name ?? user.id };
}

export function authorOf({ type, id, label }: Actor): Party {
  return { type, id, label };
}

export function unauthenticated(message: string): AppError {
  return new AppError(401, 'unauthenticated', message);
}

/** Null if the user or the key, or any maker behind the key, is no longer in force. */
async function limitsOf(db: Reader, policy: Policy, party: Party, now: number): Promise<Limits | null> {
  if (party.type === 'user') {
    const { facts } = await loadPerson(db, party.id);
    return facts.active ? [resolveAccess(policy, facts, now)] : null;
  }
  const key = await db.get(adminKeys, { id: party.id });
  if (!key || (key.expires_at !== null && key.expires_at <= now)) return null;
  const own = { holdings: [{ role: key.role, scope: null }], grants: [] };
  if (key.maker === null) return [own];
  const makers = await limitsOf(db, policy, key.maker, now);
  return makers && [own, ...makers];
}

/** What the user or the key that made something may do now. Null if they are no longer in force. */
export async function authorityOfMaker(
  db: Reader,
  policy: Policy,
  maker: Party,
  now: number,
): Promise<Authority | null> {
  const limits = await limitsOf(db, policy, maker, now);
  return limits && { policy, limits };
}

/** A set-up link lasts until it expires or is closed, and only while its maker may manage SSO. */
export async function isSetupLinkInForce(
  db: Reader,
  policy: Policy,
  link: SetupLinkRow,
  now: number,
): Promise<boolean> {
  if (link.status !== 'open' || link.expires_at <= now) return false;
  if (link.maker === null) return true;
  const maker = await authorityOfMaker(db, policy, link.maker, now);
  return maker !== null && hasPermission(maker, 'sso:manage');
}

/** The limits of a user or a key as they are now. Null for the actors that roles do not apply to. */
export async function authorityOf(db: Reader, policy: Policy, actor: Actor, now: number): Promise<Authority | null> {
  if (actor.type === 'setup_link') {
    const link = await db.get(setupLinks, { id: actor.id });
    if (!link || !(await isSetupLinkInForce(db, policy, link, now))) {
      throw new AppError(403, 'setup_link_ended', 'This set-up link no longer works. Ask for a new one.');
    }
  }
  if (actor.type !== 'user' && actor.type !== 'key') return null;
  const signedOut = actor.type === 'user' && !(await db.get(sessions, { user_id: actor.id, id: actor.sessionId }));
  const limits = signedOut ? null : await limitsOf(db, policy, actor, now);
  if (!limits) throw unauthenticated(`This ${actor.type === 'key' ? 'key' : 'session'} is no longer valid.`);
  return { policy, limits };
}

function listOf(needs: Needs): readonly Need[] {
  return [needs].flat();
}

export function meets(actor: Actor, authority: Authority | null, needs: Needs): boolean {
  if (actor.type === 'operator' || actor.type === 'config') return true;
  return listOf(needs).some((need) => {
    if (typeof need === 'string') return authority !== null && hasPermission(authority, need);
    if ('permission' in need) return authority !== null && hasPermission(authority, need.permission, need.scope);
    return 'self' in need ? actor.type === 'user' && actor.id === need.self : actor.type === need.actor;
  });
}

export function permissionsNamed(needs: Needs): BuiltInPermission[] {
  const named = listOf(needs).flatMap((need) =>
    typeof need === 'string' ? need : 'permission' in need ? need.permission : [],
  );
  return [...new Set(named)];
}

export function demand(actor: Actor, authority: Authority | null, needs: Needs): void {
  if (meets(actor, authority, needs)) return;
  const named = permissionsNamed(needs).join(' or ');
  throw new AppError(403, 'missing_permission', named ? `This needs the permission ${named}.` : 'You may not do this.');
}
