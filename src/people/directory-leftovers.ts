// What a deleted directory pushed stays, so that a replacement can take it over. Until one does, nobody keeps it up
// to date, so an owner can remove the part that gives roles. The users stay, for a replacement to find and deactivate.
import { z } from 'zod';
import { changeAccessOfMany } from '../changes/change-access.js';
import { change, type Caller, type Change } from '../changes/change.js';
import { scanPeople } from '../changes/facts.js';
import type { Policy } from '../changes/policy.js';
import { chunks, distinct } from '../platform/collections.js';
import { conflict, notFound } from '../platform/errors.js';
import { LIST_LIMIT } from '../store/conditions.js';
import type { Reader } from '../store/rows.js';
import { directoryUsers, groups, type DirectoryUserRow } from '../store/tables/directory.js';
import { users } from '../store/tables/people.js';
import { dropWithdrawnClaims } from './directory-claims.js';
import { eraseGroup, usersOfGroup } from './directory-groups.js';

const NOTHING = { roles: [], attributes: {} };

export const leftoversView = z.object({
  directory: z.string(),
  users: z.int().describe('Those whose pushed roles and attributes still count'),
  groups: z.int(),
});
export type Leftovers = z.output<typeof leftoversView>;

export function saysAnything({ roles, attributes }: Pick<DirectoryUserRow, 'roles' | 'attributes'>): boolean {
  return roles.length + Object.keys(attributes).length > 0;
}

const heldBy = (directory_id: string) => ({ directory_id, directory_state: ['active', 'inactive'] }) as const;

async function leftoversOf(db: Reader, directory: string): Promise<Leftovers | null> {
  const found = { directory, users: 0, groups: await db.count(groups, { directory_id: directory }) };
  for await (const people of scanPeople(db, heldBy(directory)))
    found.users += people.filter(({ facts }) => facts.directory && saysAnything(facts.directory)).length;
  return found.users + found.groups > 0 ? found : null;
}

/** The distinct directories that some rows name, with one query for each. */
async function namedIn(firstAfter: (id: string) => Promise<{ directory_id: string | null }[]>): Promise<string[]> {
  const ids: string[] = [];
  for (let [row] = await firstAfter(''); row?.directory_id; [row] = await firstAfter(row.directory_id))
    ids.push(row.directory_id);
  return ids;
}

export async function listLeftovers(db: Reader, policy: Policy): Promise<Leftovers[]> {
  const first = { orderBy: ['directory_id'], limit: 1 } as const;
  const named = [
    ...(await namedIn((gt) => db.list(users, { directory_id: { gt } }, first))),
    ...(await namedIn((gt) => db.list(groups, { directory_id: { gt } }, first))),
  ];
  const found: Leftovers[] = [];
  for (const id of distinct(named).sort()) {
    const leftovers = policy.directories.has(id) ? null : await leftoversOf(db, id);
    if (leftovers) found.push(leftovers);
  }
  return found;
}

async function emptyProfiles(current: Change, userIds: readonly string[]): Promise<void> {
  for (const user_id of chunks(userIds, LIST_LIMIT)) {
    for (const profile of await current.db.list(directoryUsers, { user_id }))
      await dropWithdrawnClaims(current, profile.user_id, profile, NOTHING);
    await current.db.update(directoryUsers, { user_id }, NOTHING);
  }
}

export function removeLeftovers(caller: Caller, directory: string): Promise<Leftovers> {
  return change(caller, 'sso:manage', async (current) => {
    const { db, policy } = current;
    if (policy.directories.has(directory)) throw conflict('in_use', 'This directory still exists. Delete it first.');
    const leftovers = await leftoversOf(db, directory);
    if (!leftovers) throw notFound('deleted directory with anything left');

    const held: string[] = [];
    for await (const rows of db.scan(users, heldBy(directory), 'id')) held.push(...rows.map(({ id }) => id));
    const itsGroups = await db.list(groups, { directory_id: directory });
    const reached = [held];
    for (const group of itsGroups) reached.push(await usersOfGroup(db, group));
    const target = { type: 'directory', id: directory, label: directory };
    current.record({ type: 'directory.leftovers_removed', target, data: leftovers });
    await changeAccessOfMany(current, distinct(reached.flat()), target, async () => {
      for (const group of itsGroups) await eraseGroup(current, group);
      await emptyProfiles(current, held);
    });
    return leftovers;
  });
}
