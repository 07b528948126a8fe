// Shared components and helpers that show users and roles, and list the roles and scopes that a form may offer.
import type { VNode } from 'preact';
import { whyCannotAssignRole } from '../../access/authority.js';
import type { ScopedRole } from '../../access/model.js';
import type { Policy } from '../../changes/policy.js';
import { READ_PEOPLE } from '../../changes/read-permissions.js';
import { useRenderState } from '../frame/context.js';
import type { PageContext } from '../frame/screen.js';
import type { Option } from './inputs.js';
import { Avatar, Badge, Muted, Named } from './text.js';

export function roleName(policy: Policy, id: string): string {
  return policy.roles.get(id)?.definition.name ?? id;
}

/** The roles that the current user may give to others in `scope`. Null is the whole tenant. */
export function roleOptions({ policy, authority }: PageContext, scope: string | null = null): Option[] {
  return [...policy.roles.values()]
    .filter((role) => scope === null || role.definition.scopable)
    .filter((role) => authority !== null && whyCannotAssignRole(authority, role, scope) === null)
    .map(({ id, definition }) => [id, definition.name]);
}

/**
 * The role that a form selects by default: the built-in one with the fewest permissions. Choosing the lowest-ranked
 * role would be unsafe, because a custom role that inherits nothing ranks last however many permissions it has.
 */
export function leastPrivilegedRole({ policy }: PageContext, options: readonly Option[]): string | undefined {
  const permissionCount = (id: string): number => policy.roles.get(id)?.permissions.size ?? 0;
  const builtIn = options.map(([id]) => id).filter((id) => policy.roles.get(id)?.custom === false);
  return builtIn.sort((a, b) => permissionCount(a) - permissionCount(b))[0] ?? options.at(-1)?.[0];
}

export function scopeOptions({ policy }: PageContext): Option[] {
  return [...policy.scopes].map((id) => [id, id]);
}

export function RoleBadge({
  role,
  scope = null,
}: {
  readonly role: string | null;
  readonly scope?: string | null;
}): VNode {
  const { policy } = useRenderState().context;
  if (role === null) return <Muted>No role</Muted>;
  return (
    <Badge tone={role === policy.ownerRole ? 'info' : 'neutral'}>
      {roleName(policy, role)}
      {scope !== null && ` in ${scope}`}
    </Badge>
  );
}

export function RoleBadges({ roles }: { readonly roles: readonly ScopedRole[] }): VNode {
  return (
    <span class="row">
      {roles.length === 0 ? (
        <Muted>None</Muted>
      ) : (
        roles.map(({ role, scope }) => <RoleBadge role={role} scope={scope} />)
      )}
    </span>
  );
}

export interface PersonSummary {
  readonly id: string;
  readonly email: string | null;
  readonly name?: string | null;
}

export const nameOf = ({ id, email, name }: PersonSummary): string => name ?? email ?? id;

export function PersonName({ user }: { readonly user: PersonSummary }): VNode {
  const to = useRenderState().context.can(READ_PEOPLE) ? `/users/${user.id}` : undefined;
  return (
    <span class="person">
      <Avatar name={nameOf(user)} />
      <Named to={to} name={nameOf(user)} note={user.name && user.email} />
    </span>
  );
}
