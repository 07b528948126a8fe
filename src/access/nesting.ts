// Follows groups that are members of other groups.
import type { DirectoryGroup, Membership } from './model.js';

/** A membership counts through this many enclosing groups, and no further. */
export const NESTING_DEPTH = 10;

/** Returns a group's parent groups, each as described by the directory that created the nesting. */
export type ParentsOf = (groupId: string) => readonly DirectoryGroup[];

/**
 * A key for de-duplicating memberships. Two paths to a group through the same directories match the same rules, so only
 * the shortest is kept. This also stops the search at a cycle.
 */
function pathKey({ group, through }: Membership): string {
  const directories = new Set([group, ...through].map(({ directory }) => directory));
  return [group.id, group.directory, ...[...directories].sort()].join(' ');
}

/** The direct memberships first, then those that nesting adds, nearest first. */
export function withEnclosingGroups(direct: readonly DirectoryGroup[], parentsOf: ParentsOf): Membership[] {
  const found = new Map<string, Membership>();
  const add = (membership: Membership): void => {
    const key = pathKey(membership);
    if (!found.has(key)) found.set(key, membership);
  };
  for (const group of direct) add({ group, through: [] });
  for (const { group, through } of found.values()) {
    if (through.length === NESTING_DEPTH) break;
    for (const parent of parentsOf(group.id)) add({ group: parent, through: [...through, group] });
  }
  return [...found.values()];
}
