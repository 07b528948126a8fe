// Follows groups that are members of other groups.
import type { DirectoryGroup, Membership } from './model.js';

/** A membership counts through this many enclosing groups, and no further. */
export const NESTING_DEPTH = 10;

/** The groups that hold a group, each as the directory that nested it calls it. */
export type ParentsOf = (groupId: string) => readonly DirectoryGroup[];

/** Paths through the same directories match the same rules, so only the shortest is kept. That also ends a cycle. */
function routeOf({ group, through }: Membership): string {
  const directories = new Set([group, ...through].map(({ directory }) => directory));
  return [group.id, group.directory, ...[...directories].sort()].join(' ');
}

/** The direct memberships first, then those that nesting adds, nearest first. */
export function withEnclosingGroups(direct: readonly DirectoryGroup[], parentsOf: ParentsOf): Membership[] {
  const found = new Map<string, Membership>();
  const add = (membership: Membership): void => {
    const route = routeOf(membership);
    if (!found.has(route)) found.set(route, membership);
  };
  for (const group of direct) add({ group, through: [] });
  for (const { group, through } of found.values()) {
    if (through.length === NESTING_DEPTH) break;
    for (const parent of parentsOf(group.id)) add({ group: parent, through: [...through, group] });
  }
  return [...found.values()];
}
