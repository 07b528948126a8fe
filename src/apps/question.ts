// Parses the query strings of /api/v1/check and /api/v1/session.
import type { Question } from '../access/decide.js';
import { invalid } from '../platform/errors.js';

export interface CheckQuery extends Question {
  readonly tenant?: string | undefined;
}

/** Refuses an unknown, empty or repeated parameter, so that a typing mistake can never grant access. */
export function readParameters(query: string, known: readonly string[]): Record<string, string | undefined> {
  const values: Record<string, string | undefined> = {};
  for (const [name, value] of new URLSearchParams(query)) {
    if (!known.includes(name))
      throw invalid(`"${name.slice(0, 50)}" is not a parameter here. Use: ${known.join(', ')}.`);
    if (value === '' || values[name] !== undefined) throw invalid(`Give ${name} once, with a value.`, name);
    values[name] = value;
  }
  return values;
}

export function parseCheckQuery(query: string): CheckQuery {
  const { role, permission, scope, resource, owner, tenant } = readParameters(query, [
    'role',
    'permission',
    'scope',
    'resource',
    'owner',
    'tenant',
  ]);
  if (role === undefined && permission === undefined) throw invalid('Give role or permission.');
  const [, type, id] = /^([^:]+):(.+)$/s.exec(resource ?? '') ?? [];
  if (resource !== undefined && type === undefined) throw invalid('Give resource as TYPE:ID.', 'resource');
  return {
    role,
    permission,
    scope,
    owner,
    tenant,
    resource: type === undefined || id === undefined ? undefined : { type, id },
  };
}
