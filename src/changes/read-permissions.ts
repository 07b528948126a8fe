// The permissions needed for reads. Whoever may change something may also read it, and the things that it refers to:
// for example, `roles:manage` can list scopes because a rule can name one.
import type { BuiltInPermission } from '../access/permissions.js';
import type { AnyOfPermissions } from './actor.js';

export const READ_PEOPLE: readonly BuiltInPermission[] = ['users:read', 'users:manage'];
export const READ_POLICY: readonly BuiltInPermission[] = [...READ_PEOPLE, 'roles:manage'];
export const READ_SCOPES: readonly BuiltInPermission[] = [...READ_POLICY, 'scopes:manage'];

const READ_SCOPES_OR_ENVIRONMENTS = [...READ_SCOPES, 'environments:read'] as const;

/** A scope's name and kind can be read by its members, and by anyone with one of these permissions in it. */
export function readScope(scope: string): AnyOfPermissions {
  return [...READ_SCOPES_OR_ENVIRONMENTS.map((permission) => ({ permission, scope })), { memberOf: [scope] }];
}

/** The permissions needed to list scopes. The list is then filtered to the scopes that pass `readScope`. */
export const LIST_SCOPES: AnyOfPermissions = [
  ...READ_SCOPES_OR_ENVIRONMENTS.map((permission) => ({ permission, scope: null })),
  { memberOf: 'any scope' },
];

export function readUser({ id }: { readonly id: string }): AnyOfPermissions {
  return [...READ_PEOPLE, { self: id }];
}

export function inScope(permissions: readonly BuiltInPermission[], scope: string): AnyOfPermissions {
  return permissions.map((permission) => ({ permission, scope }));
}
