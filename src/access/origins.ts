// Where a fact about a user came from (a sign-in or a directory), and which connection that source belongs to.
import type { AccessPolicy, Claims, Facts, Origin } from './model.js';

/** A group, domain or attribute value that a rule can match, and where it came from. */
export interface Evidence {
  readonly value: string;
  readonly origin: Origin;
  /** For a nested group: the groups that lead to it, starting with the one that the user is in. */
  readonly through?: readonly string[];
}

/**
 * Extracts a directory's id from its instance id, which is the id, "~" and a random suffix. Facts store the instance
 * id, so that a directory that is deleted and created again inherits nothing. A directory created by release 1.0.0 has
 * no suffix.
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

export function claimsOfActiveConnections(policy: AccessPolicy, facts: Facts): Claims[] {
  return facts.claims.filter((claims) => policy.connections.has(claims.connection));
}

/** Whether a directory's data applies to a connection's users. A directory that is tied to no connection covers all. */
export function coversConnection(policy: AccessPolicy, directory: string, connection: string): boolean {
  return (policy.directoryConnections.get(directory) ?? connection) === connection;
}
