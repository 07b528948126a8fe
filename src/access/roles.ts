// Compiles a role set (the roles that a tenant starts with) and the tenant's custom roles into a catalogue: ranked
// roles with their inherited permissions.
import { BUILT_IN_PERMISSIONS, type Permission } from './permissions.js';

export interface RoleDefinition {
  readonly id: string;
  readonly name: string;
  readonly description: string;
  readonly permissions: readonly string[];
  /** Permissions that apply only to resources that the user owns. */
  readonly own_permissions: readonly string[];
  readonly inherits: readonly string[];
  /** Whether the role can be held in a single scope (a project or an environment). */
  readonly scopable: boolean;
}

export interface RoleSet {
  readonly permissions: readonly Permission[];
  /** Most privileged first. The first is the owner role. */
  readonly roles: readonly RoleDefinition[];
  readonly default_role: string | null;
  /** The role that makes a user the owner of a scope. */
  readonly scope_owner_role: string | null;
}

export interface Role {
  readonly id: string;
  readonly definition: RoleDefinition;
  readonly custom: boolean;
  /** A lower number is a higher rank. */
  readonly rank: number;
  /** This role and every role that it inherits. */
  readonly includes: ReadonlySet<string>;
  readonly permissions: ReadonlySet<string>;
  readonly ownPermissions: ReadonlySet<string>;
}

export interface Catalog {
  /** In order of rank. */
  readonly roles: ReadonlyMap<string, Role>;
  readonly permissions: ReadonlyMap<string, Permission>;
  readonly ownerRole: string;
  readonly scopeOwnerRole: string | null;
}

/**
 * The gap between the ranks of neighbouring roles in a role set. Each custom role ranks one step above its highest
 * parent, so the gap must exceed the number of custom roles that a tenant may have.
 */
const RANK_STEP = 10_000;

/** The ids that a role reaches by inheritance. They include its own id only if it is part of a cycle. */
export function ancestorsOf(id: string, definitions: ReadonlyMap<string, RoleDefinition>): Set<string> {
  const found = new Set(definitions.get(id)?.inherits);
  for (const ancestor of found) {
    if (!definitions.has(ancestor)) found.delete(ancestor);
    for (const next of definitions.get(ancestor)?.inherits ?? []) if (definitions.has(next)) found.add(next);
  }
  return found;
}

export function compileCatalog(set: RoleSet, customRoles: readonly RoleDefinition[]): Catalog {
  const ownerRole = set.roles[0]?.id ?? '';
  const permissions = new Map([...BUILT_IN_PERMISSIONS, ...set.permissions].map((each) => [each.key, each]));
  const definitions = new Map([...customRoles, ...set.roles].map((role) => [role.id, role]));
  const ranks = new Map(set.roles.map((role, index) => [role.id, index * RANK_STEP]));
  const lastRank = set.roles.length * RANK_STEP;

  const rankOf = (id: string): number => {
    const known = ranks.get(id);
    if (known !== undefined) return known;
    // Set a provisional rank first, so that an inheritance cycle in stored data cannot recurse for ever.
    ranks.set(id, lastRank);
    const parents = (definitions.get(id)?.inherits ?? []).filter((parent) => definitions.has(parent));
    const rank = Math.max(1, Math.min(lastRank, ...parents.map((parent) => rankOf(parent) - 1)));
    ranks.set(id, rank);
    return rank;
  };

  const compile = (definition: RoleDefinition): Role => {
    const { id } = definition;
    const includes = new Set(id === ownerRole ? definitions.keys() : [id, ...ancestorsOf(id, definitions)]);
    if (id !== ownerRole) includes.delete(ownerRole);
    const gather = (field: 'permissions' | 'own_permissions'): string[] =>
      [...includes].flatMap((each) => definitions.get(each)?.[field] ?? []).filter((key) => permissions.has(key));
    const full = new Set(id === ownerRole ? permissions.keys() : gather('permissions'));
    return {
      id,
      definition,
      custom: !set.roles.includes(definition),
      rank: rankOf(id),
      includes,
      permissions: full,
      ownPermissions: new Set(gather('own_permissions').filter((key) => !full.has(key))),
    };
  };

  const roles = [...definitions.values()].map(compile).sort((a, b) => a.rank - b.rank || (a.id < b.id ? -1 : 1));
  return {
    roles: new Map(roles.map((role) => [role.id, role])),
    permissions,
    ownerRole,
    scopeOwnerRole: set.scope_owner_role,
  };
}
