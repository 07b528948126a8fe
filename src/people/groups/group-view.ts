// Groups as an admin sees them: those that a directory has pushed, and those seen only in sign-in claims.
import { z } from 'zod';
import { fold } from '../../access/fold.js';
import { directoryIdOf } from '../../access/origins.js';
import { loadPeople, type Person } from '../../changes/facts.js';
import { followNesting } from '../../changes/group-facts.js';
import type { Policy } from '../../changes/policy.js';
import type { Page, PageRequest } from '../../platform/collections.js';
import { notFound } from '../../platform/errors.js';
import {
  countGroupUsers,
  pageGroupUsers,
  pageKnownGroups,
  type GroupKeys,
  type ListedGroup,
} from '../../store/listings/groups.js';
import type { Reader } from '../../store/query/rows.js';
import { groups } from '../../store/tables/directory.js';
import { claimedGroups } from '../../store/tables/people.js';
import { keysOf, rulesNaming } from './directory-groups.js';

/** A group seen only in claims has no `groups` row, so its id is this prefix and its encoded name. */
const CLAIMED = 'claimed-';

export const groupView = z.object({
  id: z.string(),
  name: z.string(),
  source: z.enum(['directory', 'sign_in']),
  directory: z.string().nullable(),
  external_id: z.string().nullable(),
  member_count: z.int().describe('Those in groups that it holds count too'),
  roles: z.array(z.object({ role: z.string(), scope: z.string().nullable() })).describe('What rules give its members'),
});
export type GroupView = z.output<typeof groupView>;

/** The case-folded names and ids of these groups, in each directory that has them. */
async function namesOf(db: Reader, ids: readonly string[]): Promise<string[]> {
  return keysOf(await db.listAny(groups, 'id', ids));
}

/** A user is a member if they are in one of the groups `ids`, or have a sign-in claim with one of the `names`. */
async function keysForMemberSearch(db: Reader, { id, name_key }: ListedGroup): Promise<GroupKeys> {
  if (id === null) return { ids: [], names: [name_key] };
  return { ids: (await followNesting(db, [id], 'down')).ids, names: await namesOf(db, [id]) };
}

export async function describeGroup(db: Reader, policy: Policy, group: ListedGroup): Promise<GroupView> {
  const { id, name_key } = group;
  const names = id === null ? [name_key] : await namesOf(db, (await followNesting(db, [id], 'up')).ids);
  return {
    id: group.id ?? CLAIMED + Buffer.from(group.name_key).toString('base64url'),
    name: group.name,
    source: group.id === null ? 'sign_in' : 'directory',
    directory: group.directory && directoryIdOf(group.directory),
    external_id: group.external_id,
    member_count: await countGroupUsers(db, await keysForMemberSearch(db, group)),
    roles: rulesNaming(policy, names).map(({ role, scope }) => ({ role, scope })),
  };
}

export async function getGroup(db: Reader, id: string): Promise<ListedGroup> {
  const pushed = (await db.list(groups, { id }, { orderBy: ['directory'] }))[0];
  if (pushed) return pushed;
  const name_key = Buffer.from(id.slice(CLAIMED.length), 'base64url').toString();
  const claim = id.startsWith(CLAIMED) ? await db.get(claimedGroups, { name_key }) : null;
  if (!claim) throw notFound('group');
  const named = (await db.get(groups, { external_id_key: name_key })) ?? (await db.get(groups, { name_key }));
  return named ?? { id: null, name: claim.name, name_key, directory: null, external_id: null };
}

/** Sorted by name. */
export async function listGroups(
  db: Reader,
  policy: Policy,
  { search = '', ...request }: PageRequest & { readonly search?: string | undefined },
): Promise<Page<GroupView>> {
  const page = await pageKnownGroups(db, fold(search).toWellFormed(), request);
  const items: GroupView[] = [];
  for (const group of page.items) items.push(await describeGroup(db, policy, group));
  return { ...page, items };
}

export async function listGroupMembers(db: Reader, id: string, request: PageRequest): Promise<Page<Person>> {
  const page = await pageGroupUsers(db, await keysForMemberSearch(db, await getGroup(db, id)), request);
  const people = await loadPeople(
    db,
    page.items.map((row) => row.user_id),
  );
  return { ...page, items: people.sort((a, b) => (a.user.id < b.user.id ? -1 : 1)) };
}
