// Which source said a fact, and which connection that source belongs to.
import type { AccessPolicy, Claims, Facts, Origin } from './model.js';

export interface Evidence {
  readonly value: string;
  readonly origin: Origin;
  /** For a nested group: the groups that lead to it, starting with the one that the user is in. */
  readonly through?: readonly string[];
}

/**
 * Facts name a directory by its instance, so that one made later under the same id inherits nothing. An instance is the
 * id, then "~" and a random suffix. A directory from format 1 has no suffix.
 */
export function directoryIdOf(instance: string): string {
  return instance.split('~')[0] ?? instance;
}

export function directoryOrigin(policy: AccessPolicy, directory: string): Origin {
  return { connection: policy.directoryConnections.get(directory) ?? null, directory };
}

export function claimOrigin(claims: Claims): Origin {
  return { connection: claims.connection, directory: null };
}

export function claimsInService(policy: AccessPolicy, facts: Facts): Claims[] {
  return facts.claims.filter((claims) => policy.connections.has(claims.connection));
}

/** A directory speaks for the people of the connection that it names, or of every connection if it names none. */
export function coversConnection(policy: AccessPolicy, directory: string, connection: string): boolean {
  return (policy.directoryConnections.get(directory) ?? connection) === connection;
}
