// People and their roles, as many pages show and offer them.
import type { VNode } from 'preact';
import { whyCannotAssignRole } from '../../access/authority.js';
import type { ScopedRole } from '../../access/model.js';
import type { Policy } from '../../changes/policy.js';
import { READ_PEOPLE } from '../../changes/read-permissions.js';
import { useRenderState } from '../frame/context.js';
import type { Visit } from '../frame/screen.js';
import type { Option } from './inputs.js';
import { Avatar, Badge, Muted, Named } from './text.js';

export function roleName(policy: Policy, id: string): string {
  return policy.roles.get(id)?.definition.name ?? id;
}

/** The roles that the viewer may hand out, in the tenant or in one scope. */
export function roleOptions({ policy, authority }: Visit, scope: string | null = null): Option[] {
  return [...policy.roles.values()]
    .filter((role) => scope === null || role.definition.scopable)
    .filter((role) => authority !== null && whyCannotAssignRole(authority, role, scope) === null)
    .map(({ id, definition }) => [id, definition.name]);
}

/** What a form offers first. The last role need not be the least: a custom one that inherits nothing ranks there. */
export function leastPrivilegedRole({ policy }: Visit, options: readonly Option[]): string | undefined {
  const weight = (id: string): number => policy.roles.get(id)?.permissions.size ?? 0;
  const builtIn = options.map(([id]) => id).filter((id) => policy.roles.get(id)?.custom === false);
  return builtIn.sort((a, b) => weight(a) - weight(b))[0] ?? options.at(-1)?.[0];
}

export function scopeOptions({ policy }: Visit): Option[] {
  return [...policy.scopes].map((id) => [id, id]);
}

export function RoleBadge({
  role,
  scope = null,
}: {
  readonly role: string | null;
  readonly scope?: string | null;
}): VNode {
  const { policy } = useRenderState().visit;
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
  const to = useRenderState().visit.can(READ_PEOPLE) ? `/users/${user.id}` : undefined;
  return (
    <span class="person">
      <Avatar name={nameOf(user)} />
      <Named to={to} name={nameOf(user)} note={user.name && user.email} />
    </span>
  );
}
