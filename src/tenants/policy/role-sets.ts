// Reads and validates a role set: the roles and permissions that a tenant starts with. It is either one that ships with
// Rolegate, chosen by name, or the operator's own YAML file.
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import { BUILT_IN_PERMISSIONS } from '../../access/permissions.js';
import { ancestorsOf, type RoleDefinition, type RoleSet } from '../../access/roles.js';
import { identifier, singleLine, permissionKey, validate, type ValidationIssue } from '../../platform/validation.js';
import { FileError, describeFirstFew, readYamlFile } from '../../platform/files/yaml-file.js';

const SHIPPED = new URL('../../../config/role-sets/', import.meta.url);

export const roleSchema = z.strictObject({
  id: identifier,
  name: singleLine(100).optional(),
  description: z.string().trim().max(500).default(''),
  permissions: z.array(permissionKey).max(1000).default([]),
  own_permissions: z.array(permissionKey).max(1000).default([]).describe('Held only on resources that the user owns'),
  inherits: z.array(identifier).max(50).default([]),
  scopable: z.boolean().optional().describe('Whether the role can be given in one scope. True, but for the owner role'),
});

const permissionSchema = z.strictObject({
  key: permissionKey,
  category: singleLine(100).default('General'),
  description: z.string().max(500).default(''),
});

const roleSetSchema = z.strictObject({
  permissions: z.array(permissionSchema).max(1000).default([]),
  roles: z.array(roleSchema).min(1, 'must list at least the owner role').max(100),
  default_role: identifier.nullable().default(null),
  scope_owner_role: identifier.nullable().default(null),
});

export function toRoleDefinition(role: z.output<typeof roleSchema>, isOwner = false): RoleDefinition {
  return { ...role, name: role.name ?? role.id, scopable: role.scopable ?? !isOwner };
}

/**
 * Validates one role's permissions and inheritance. `allRoles` is every role in the same role set or tenant, with the
 * owner role first.
 */
export function roleIssues(
  role: RoleDefinition,
  allRoles: readonly RoleDefinition[],
  permissionKeys: ReadonlySet<string>,
): ValidationIssue[] {
  const definitions = new Map(allRoles.map((each) => [each.id, each]));
  const issues: ValidationIssue[] = [];
  for (const field of ['permissions', 'own_permissions'] as const) {
    role[field].forEach((key, index) => {
      if (!permissionKeys.has(key)) issues.push({ path: [field, index], message: `there is no permission "${key}"` });
    });
  }
  role.inherits.forEach((id, index) => {
    const path = ['inherits', index];
    if (!definitions.has(id)) issues.push({ path, message: `there is no role "${id}"` });
    else if (id === allRoles[0]?.id) issues.push({ path, message: 'the owner role cannot be inherited' });
  });
  if (ancestorsOf(role.id, definitions).has(role.id))
    issues.push({ path: ['inherits'], message: 'the role would inherit itself' });
  return issues;
}

function roleSetIssues({ roles, permissions, default_role, scope_owner_role }: RoleSet): ValidationIssue[] {
  const keys = new Set([...BUILT_IN_PERMISSIONS, ...permissions].map(({ key }) => key));
  const positionOf = (id: string): number => roles.findIndex((role) => role.id === id);
  const issues: ValidationIssue[] = [];
  permissions.forEach(({ key }, index) => {
    if (permissions.findIndex((each) => each.key === key) < index) {
      issues.push({ path: ['permissions', index, 'key'], message: `"${key}" is listed twice` });
    }
  });
  roles.forEach((role, index) => {
    const own = roleIssues(role, roles, keys);
    if (positionOf(role.id) < index) own.push({ path: ['id'], message: `"${role.id}" is listed twice` });
    if (index === 0 && role.scopable) own.push({ path: ['scopable'], message: 'the owner role cannot be scoped' });
    const above = role.inherits.find((id) => positionOf(id) > 0 && positionOf(id) < index);
    if (above)
      own.push({ path: ['inherits'], message: `"${above}" is listed above this role; list the most privileged first` });
    issues.push(...own.map(({ path, message }) => ({ path: ['roles', index, ...path], message })));
  });
  if (default_role !== null && positionOf(default_role) < 0) {
    issues.push({ path: ['default_role'], message: `there is no role "${default_role}"` });
  }
  if (scope_owner_role !== null && !roles[positionOf(scope_owner_role)]?.scopable) {
    issues.push({ path: ['scope_owner_role'], message: 'must name a role that can be scoped' });
  }
  return issues;
}

export function readRoleSet(path: string): RoleSet {
  const file = readYamlFile(path, roleSetSchema);
  const result = validate(roleSetSchema, file.content);
  if ('issues' in result) throw new FileError(describeFirstFew(result.issues, file.locate));
  const set = { ...result.value, roles: result.value.roles.map((role, index) => toRoleDefinition(role, index === 0)) };
  const issues = roleSetIssues(set);
  if (issues.length > 0) throw new FileError(describeFirstFew(issues, file.locate));
  return set;
}

export function shippedRoleSetNames(): string[] {
  return readdirSync(SHIPPED).map((file) => file.replace(/\.yaml$/, ''));
}

export function shippedRoleSet(name: string): RoleSet | null {
  return shippedRoleSetNames().includes(name) ? readRoleSet(fileURLToPath(new URL(`${name}.yaml`, SHIPPED))) : null;
}
