// Shared validation: that a named role or scope exists, and that a limit on a count has not been reached.
import type { AccessPolicy } from '../../access/model.js';
import { conflict } from '../../platform/errors.js';
import type { ValidationIssue } from '../../platform/validation.js';

/** The roles and scopes (projects and environments) that a rule, an override or an assignment may name. */
export type KnownRolesAndScopes = Pick<AccessPolicy, 'roles' | 'scopes'>;

/** The validation errors for giving a role tenant-wide (no scopes) or in the named scopes. */
export function roleReferenceIssues(
  { roles, scopes }: KnownRolesAndScopes,
  role: string,
  inScopes: readonly string[] = [],
  fields: { role?: string; scope?: string } = {},
): ValidationIssue[] {
  const rolePath = [fields.role ?? 'role'];
  const found = roles.get(role);
  if (!found)
    return [{ path: rolePath, message: `there is no role "${role}"; the roles are ${[...roles.keys()].join(', ')}` }];
  if (inScopes.length > 0 && !found.definition.scopable) {
    return [{ path: rolePath, message: `the role "${role}" applies to the whole tenant and cannot be scoped` }];
  }
  return inScopes
    .filter((scope) => !scopes.has(scope))
    .map((scope) => ({ path: [fields.scope ?? 'scope'], message: `there is no scope "${scope}"` }));
}

/** Call before adding an item. `what` names the items in the error message, such as "rules". */
export function refuseIfFull(count: number, limit: number, what: string): void {
  if (count >= limit) throw conflict('limit_reached', `There can be at most ${limit} ${what}. Remove one first.`);
}
