// Identifies the actor behind a request, loads their current authority, and checks the permissions that a use-case
// requires.
import { hasPermission, type Authority } from '../access/authority.js';
import type { BuiltInPermission } from '../access/permissions.js';
import { resolveAccess } from '../access/resolve.js';
import type { AuditRef } from '../audit/chain.js';
import { AppError } from '../platform/errors.js';
import type { Reader } from '../store/query/rows.js';
import { sessions, type UserRow } from '../store/tables/people.js';
import { setupLinks } from '../store/tables/setup-links.js';
import { loadPerson } from './facts.js';
import { Delegation } from './delegation.js';
import type { Policy } from './policy.js';

export type Actor = AuditRef &
  (
    | { readonly type: 'user'; readonly sessionId: string }
    | { readonly type: 'key' }
    /** The operator and the config file are not limited by the tenant's roles. */
    | { readonly type: 'operator' | 'config' }
    /** These hold no permissions. They may call only a use-case that lists their type in its `AnyOfPermissions`. */
    | { readonly type: 'connection' | 'link' | 'setup_link' | 'system' }
    | { readonly type: 'directory'; readonly instance: string }
  );

export const OPERATOR: Actor = { type: 'operator', id: 'operator', label: 'Operator' };
export const CONFIG_FILE: Actor = { type: 'config', id: 'config', label: 'Config file' };
export const SYSTEM: Actor = { type: 'system', id: 'system', label: 'Rolegate' };

/**
 * `environments:read` allows listing environments. It is not built in: only the `environments` preset of roles (a role
 * set) defines it.
 */
type NeededPermission = BuiltInPermission | 'environments:read';

/**
 * One condition that authorises an actor: holding a permission tenant-wide or in a scope, holding a role in one of the
 * listed scopes (`memberOf`), being the user in question (`self`), or being a certain type of actor.
 */
export type Need =
  | BuiltInPermission
  | { readonly permission: NeededPermission; readonly scope: string | null }
  | { readonly memberOf: readonly string[] | 'any scope' }
  | { readonly self: string }
  | { readonly actor: Actor['type'] };

/**
 * What a use-case requires of its caller. In a list, any one is enough. The operator and the config file always pass.
 */
export type AnyOfPermissions = Need | readonly Need[];

export function auditRefOf(user: Pick<UserRow, 'id' | 'email' | 'name'>): AuditRef {
  return { type: 'user', id: user.id, label: user.email ?? user.name ?? user.id };
}

export function authorOf({ type, id, label }: Actor): AuditRef {
  return { type, id, label };
}

export function unauthenticated(message: string): AppError {
  return new AppError(401, 'unauthenticated', message);
}

/**
 * Loads the current authority of a user or an admin key. Returns null for other actors, to whom roles do not apply.
 * Throws if the actor's session, key or set-up link is no longer valid.
 */
export async function authorityOf(db: Reader, policy: Policy, actor: Actor, now: number): Promise<Authority | null> {
  if (actor.type === 'setup_link') {
    const link = await db.get(setupLinks, { id: actor.id });
    if (!link || !(await new Delegation(db, policy, now).isSetupLinkValid(link))) {
      throw new AppError(403, 'setup_link_ended', 'This set-up link no longer works. Ask for a new one.');
    }
  }
  if (actor.type === 'key') {
    const authority = await new Delegation(db, policy, now).authorityOf(actor);
    if (!authority) throw unauthenticated('This key is no longer valid.');
    return authority;
  }
  if (actor.type !== 'user') return null;
  const isSignedIn = (await db.get(sessions, { user_id: actor.id, id: actor.sessionId })) !== null;
  const facts = isSignedIn ? (await loadPerson(db, actor.id)).facts : null;
  if (!facts?.active) throw unauthenticated('This session is no longer valid.');
  return { policy, entitlementSets: [resolveAccess(policy, facts, now)] };
}

function listOf(needs: AnyOfPermissions): readonly Need[] {
  return [needs].flat();
}

export function hasRequiredPermissions(actor: Actor, authority: Authority | null, needs: AnyOfPermissions): boolean {
  if (actor.type === 'operator' || actor.type === 'config') return true;
  return listOf(needs).some((need) => {
    if (typeof need === 'string') return authority !== null && hasPermission(authority, need);
    if ('permission' in need) return authority !== null && hasPermission(authority, need.permission, need.scope);
    if ('memberOf' in need) {
      const held = authority?.entitlementSets[0].holdings ?? [];
      return held.some(
        ({ scope }) => scope !== null && (need.memberOf === 'any scope' || need.memberOf.includes(scope)),
      );
    }
    return 'self' in need ? actor.type === 'user' && actor.id === need.self : actor.type === need.actor;
  });
}

export function permissionsNamed(needs: AnyOfPermissions): NeededPermission[] {
  const named = listOf(needs).flatMap((need) =>
    typeof need === 'string' ? need : 'permission' in need ? need.permission : [],
  );
  return [...new Set(named)];
}

export function requirePermissions(actor: Actor, authority: Authority | null, needs: AnyOfPermissions): void {
  if (hasRequiredPermissions(actor, authority, needs)) return;
  const named = permissionsNamed(needs).join(' or ');
  throw new AppError(403, 'missing_permission', named ? `This needs the permission ${named}.` : 'You may not do this.');
}
