// Ends for good whatever has lost its grounds, so that it does not return when its maker does.
import type { Author } from '../access/model.js';
import { distinct } from '../platform/collections.js';
import { resetLinks } from '../store/tables/accounts.js';
import { users, type EndedAccess, type UserRow } from '../store/tables/people.js';
import { setupLinks } from '../store/tables/setup-links.js';
import { adminKeys, type AdminKeyRow } from '../store/tables/tenants.js';
import { partyOf } from './actor.js';
import type { Change } from './change.js';
import { Grounds } from './grounds.js';

export type EndedLinks = Pick<EndedAccess, 'invites' | 'setup_links' | 'reset_links'>;

/** The keys that it made go with it, so that a later key with the same id does not bring them back. */
export async function removeKey(change: Change, row: AdminKeyRow): Promise<void> {
  if ((await change.db.delete(adminKeys, { id: row.id })) === 0) return;
  change.doubts.groundsShaken = true;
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

async function endInvites(change: Change, grounds: Grounds): Promise<string[]> {
  const { db, now } = change;
  const ended: string[] = [];
  for (const user of await db.list(users, { invite_expires_at: { gt: now } })) {
    const { invite } = user;
    if (!invite) continue;
    if (!(await grounds.holdForInvite(user, invite))) await endInvite(change, user);
    else if (user.invite_hash === null || (await grounds.holdForHandedLink(user, invite.handed_to))) continue;
    else await db.update(users, { id: user.id }, { invite_hash: null });
    ended.push(user.id);
  }
  return ended;
}

async function endLinks(change: Change, grounds: Grounds): Promise<EndedLinks> {
  const { db, now, record } = change;
  const live = { expires_at: { gt: now } };
  const setup_links: string[] = [];
  for (const link of await db.list(setupLinks, { ...live, status: 'open' })) {
    if (await grounds.holdForSetupLink(link)) continue;
    await db.update(setupLinks, { id: link.id }, { status: 'suspended' });
    record({ type: 'setup_link.suspended', target: { type: 'setup_link', id: link.id, label: link.name } });
    setup_links.push(link.id);
  }
  let reset_links = 0;
  for (const { user_id, handed_to } of await db.list(resetLinks, { ...live, handed_to: { not: null } })) {
    const user = await db.get(users, { id: user_id });
    if (!user || !(await grounds.holdForHandedLink(user, handed_to)))
      reset_links += await db.delete(resetLinks, { user_id });
  }
  return { invites: await endInvites(change, grounds), setup_links, reset_links };
}

/** Every write that could take grounds away ends in this. Call it sooner to learn what has ended. */
export async function endWhatLostItsGrounds(change: Change): Promise<EndedLinks> {
  const { db, policy, now, doubts } = change;
  const makers = new Grounds(db, policy, now);
  for (const id of distinct(
    (await db.list(adminKeys, { user_id: { not: null } })).flatMap((key) => key.user_id ?? []),
  )) {
    const person: Author = { type: 'user', id, label: '' };
    if (!(await makers.authorityOf(person))) await removeKeysOf(change, id);
  }
  const ended = await endLinks(change, new Grounds(db, policy, now, new Set(doubts.formerMakers)));
  doubts.groundsShaken = false;
  doubts.formerMakers.clear();
  return ended;
}

/** For when the user's account passes to another person, whose authority the keys and links would otherwise live on. */
export async function endWhatUserMade(change: Change, userId: string): Promise<void> {
  await removeKeysOf(change, userId);
  change.doubts.formerMakers.add(userId);
}
