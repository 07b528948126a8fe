// Ends for good whatever has lost its grounds, so that it does not return when its maker does.
import type { Author } from '../access/model.js';
import { overrideLayers } from '../access/resolve.js';
import { chunks, distinct } from '../platform/collections.js';
import { LIST_LIMIT } from '../store/query/conditions.js';
import { resetLinks } from '../store/tables/accounts.js';
import { users, type EndedAccess, type UserRow } from '../store/tables/people.js';
import { setupLinks } from '../store/tables/setup-links.js';
import { adminKeys, type AdminKeyRow } from '../store/tables/tenants.js';
import { partyOf } from './actor.js';
import type { Change } from './change.js';
import { revokeSetupLinks } from './end-sessions.js';
import type { Person } from './facts.js';
import { Delegation } from './delegation.js';
import { roleSnapshotOf } from './role-changes.js';

export type EndedLinks = Pick<EndedAccess, 'invites' | 'setup_links' | 'reset_links'>;

/** The keys that it made go with it, so that a later key with the same id does not bring them back. */
export async function removeKey(change: Change, row: AdminKeyRow): Promise<void> {
  if ((await change.db.delete(adminKeys, { id: row.id })) === 0) return;
  change.rechecks.authorityMayBeLost = true;
  change.record({
    type: 'key.revoked',
    target: { type: 'key', id: row.id, label: row.name },
    data: { role: row.role },
  });
  for (const made of await change.db.list(adminKeys, { maker: { contains: row.id } })) {
    if (made.maker?.type === 'key' && made.maker.id === row.id) await removeKey(change, made);
  }
}

/** Gives the keys. */
export async function removeKeysOf(change: Change, userId: string): Promise<AdminKeyRow[]> {
  const keys = await change.db.list(adminKeys, { user_id: userId });
  for (const row of keys) await removeKey(change, row);
  return keys;
}

/** It shows as expired, so that another admin can send it again as their own. */
export async function endInvite({ db, now, record }: Change, user: UserRow): Promise<UserRow> {
  const ended = { invite_hash: null, invite_expires_at: now };
  await db.update(users, { id: user.id }, ended);
  record({ type: 'user.invite_ended', target: partyOf(user), data: { role: user.invite?.role } });
  return { ...user, ...ended };
}

async function endInvites(change: Change, delegation: Delegation, id?: readonly string[]): Promise<string[]> {
  const { db, now } = change;
  const ended: string[] = [];
  for (const user of await db.list(users, { ...(id && { id }), invite_expires_at: { gt: now } })) {
    const { invite } = user;
    if (!invite) continue;
    if (!(await delegation.isInviteValid(user, invite))) await endInvite(change, user);
    else if (user.invite_hash === null || (await delegation.isManualLinkValid(user, invite.handed_to))) continue;
    else await db.update(users, { id: user.id }, { invite_hash: null });
    ended.push(user.id);
  }
  return ended;
}

async function endResetLinks(
  { db, now }: Change,
  delegation: Delegation,
  user_id?: readonly string[],
): Promise<number> {
  const handed = { ...(user_id && { user_id }), expires_at: { gt: now }, handed_to: { not: null } };
  let ended = 0;
  for (const link of await db.list(resetLinks, handed)) {
    const user = await db.get(users, { id: link.user_id });
    if (!user || !(await delegation.isManualLinkValid(user, link.handed_to)))
      ended += await db.delete(resetLinks, { user_id: link.user_id });
  }
  return ended;
}

async function endLinks(change: Change, delegation: Delegation): Promise<EndedLinks> {
  const { db, now, record } = change;
  const setup_links: string[] = [];
  for (const link of await db.list(setupLinks, { expires_at: { gt: now }, status: 'open' })) {
    if (await delegation.isSetupLinkValid(link)) continue;
    await db.update(setupLinks, { id: link.id }, { status: 'suspended' });
    record({ type: 'setup_link.suspended', target: { type: 'setup_link', id: link.id, label: link.name } });
    setup_links.push(link.id);
  }
  const reset_links = await endResetLinks(change, delegation);
  return { invites: await endInvites(change, delegation), setup_links, reset_links };
}

/** A handed link ends when its user is given more than its holder could give. */
export async function revokeOverprivilegedLinks(change: Change): Promise<void> {
  const { db, policy, now, rechecks } = change;
  const delegation = new Delegation(db, policy, now);
  for (const ids of chunks([...rechecks.usersWhoGained], LIST_LIMIT)) {
    await endResetLinks(change, delegation, ids);
    await endInvites(change, delegation, ids);
  }
}

/** Every write that could take grounds away ends in this. Call it sooner to learn what has ended. */
export async function revokeInvalidDelegations(change: Change): Promise<EndedLinks> {
  const { db, policy, now, rechecks } = change;
  const makers = new Delegation(db, policy, now);
  for (const id of distinct(
    (await db.list(adminKeys, { user_id: { not: null } })).flatMap((key) => key.user_id ?? []),
  )) {
    const person: Author = { type: 'user', id, label: '' };
    if (!(await makers.authorityOf(person))) await removeKeysOf(change, id);
  }
  const ended = await endLinks(change, new Delegation(db, policy, now, new Set(rechecks.formerMakers)));
  rechecks.authorityMayBeLost = false;
  rechecks.formerMakers.clear();
  rechecks.usersWhoGained.clear();
  return ended;
}

/** Whether the user made a link or an invite that is still open. Most leavers have not, and need no search. */
export async function hasOpenLinks({ db, now }: Change, userId: string): Promise<boolean> {
  const [theirs, live] = [{ contains: userId }, { gt: now }];
  const found =
    (await db.get(users, { invite_expires_at: live, invite: theirs })) ??
    (await db.get(setupLinks, { expires_at: live, status: 'open', maker: theirs })) ??
    (await db.get(resetLinks, { expires_at: live, handed_to: theirs }));
  return found !== null;
}

/** An expiry is announced seconds late. Call this before a write that could give back what expired, and so hide it. */
export async function revokeDelegationsAfterExpiry(change: Change, people: readonly Person[]): Promise<void> {
  const { policy, now } = change;
  const lostAuthority = (person: Person): boolean =>
    [...overrideLayers(person.facts.override), ...person.facts.assignments].some(
      ({ expires_at: end }) => end !== null && end <= now && roleSnapshotOf(policy, person, end - 1).makesLinks,
    );
  if (people.some(lostAuthority)) await revokeInvalidDelegations(change);
}

/** For when the user's account passes to another person, whose authority the keys and links would otherwise live on. */
export async function revokeAllMadeBy(change: Change, userId: string): Promise<void> {
  await removeKeysOf(change, userId);
  await revokeSetupLinks(change, { maker: { contains: userId } });
  change.rechecks.formerMakers.add(userId);
}
