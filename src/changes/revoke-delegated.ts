// Permanently revokes the keys, links and invites whose maker (the admin who created them) has lost the authority for
// them (see delegation.ts), so that they do not work again if the maker regains it.
import type { Author } from '../access/model.js';
import { overrideLayers } from '../access/resolve.js';
import { chunks, distinct } from '../platform/collections.js';
import { LIST_LIMIT } from '../store/query/conditions.js';
import { resetLinks } from '../store/tables/accounts.js';
import { users, type EndedAccess, type UserRow } from '../store/tables/people.js';
import { setupLinks } from '../store/tables/setup-links.js';
import { adminKeys, type AdminKeyRow } from '../store/tables/tenants.js';
import { auditRefOf } from './actor.js';
import type { Change } from './change.js';
import { revokeSetupLinks } from './end-sessions.js';
import type { Person } from './facts.js';
import { Delegation } from './delegation.js';
import { roleSnapshotOf } from './role-changes.js';

export type RevokedLinks = Pick<EndedAccess, 'invites' | 'setup_links' | 'reset_links'>;

/** Deletes a key and the keys that it made, so that a later key with the same id cannot make those valid again. */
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

/** Deletes a user's admin keys, and returns them. */
export async function removeKeysOf(change: Change, userId: string): Promise<AdminKeyRow[]> {
  const keys = await change.db.list(adminKeys, { user_id: userId });
  for (const row of keys) await removeKey(change, row);
  return keys;
}

/** Revokes an invite by marking it expired, so that another admin can resend it under their own authority. */
export async function revokeInvite({ db, now, record }: Change, user: UserRow): Promise<UserRow> {
  const ended = { invite_hash: null, invite_expires_at: now };
  await db.update(users, { id: user.id }, ended);
  record({ type: 'user.invite_ended', target: auditRefOf(user), data: { role: user.invite?.role } });
  return { ...user, ...ended };
}

async function revokeInvalidInvites(change: Change, delegation: Delegation, id?: readonly string[]): Promise<string[]> {
  const { db, now } = change;
  const ended: string[] = [];
  for (const user of await db.list(users, { ...(id && { id }), invite_expires_at: { gt: now } })) {
    const { invite } = user;
    if (!invite) continue;
    if (!(await delegation.isInviteValid(user, invite))) await revokeInvite(change, user);
    else if (user.invite_hash === null || (await delegation.isManualLinkValid(user, invite.handed_to))) continue;
    else await db.update(users, { id: user.id }, { invite_hash: null });
    ended.push(user.id);
  }
  return ended;
}

async function revokeInvalidResetLinks(
  { db, now }: Change,
  delegation: Delegation,
  user_id?: readonly string[],
): Promise<number> {
  const manualLinks = { ...(user_id && { user_id }), expires_at: { gt: now }, handed_to: { not: null } };
  let ended = 0;
  for (const link of await db.list(resetLinks, manualLinks)) {
    const user = await db.get(users, { id: link.user_id });
    if (!user || !(await delegation.isManualLinkValid(user, link.handed_to)))
      ended += await db.delete(resetLinks, { user_id: link.user_id });
  }
  return ended;
}

async function revokeInvalidLinks(change: Change, delegation: Delegation): Promise<RevokedLinks> {
  const { db, now, record } = change;
  const setup_links: string[] = [];
  for (const link of await db.list(setupLinks, { expires_at: { gt: now }, status: 'open' })) {
    if (await delegation.isSetupLinkValid(link)) continue;
    await db.update(setupLinks, { id: link.id }, { status: 'suspended' });
    record({ type: 'setup_link.suspended', target: { type: 'setup_link', id: link.id, label: link.name } });
    setup_links.push(link.id);
  }
  const reset_links = await revokeInvalidResetLinks(change, delegation);
  return { invites: await revokeInvalidInvites(change, delegation), setup_links, reset_links };
}

/**
 * A manual link is an invite or reset link that was shown to an admin (`handed_to`) to pass on. This revokes those
 * whose user now holds more than that admin could give.
 */
export async function revokeOverprivilegedLinks(change: Change): Promise<void> {
  const { db, policy, now, rechecks } = change;
  const delegation = new Delegation(db, policy, now);
  for (const ids of chunks([...rechecks.usersWhoGained], LIST_LIMIT)) {
    await revokeInvalidResetLinks(change, delegation, ids);
    await revokeInvalidInvites(change, delegation, ids);
  }
}

/**
 * Revokes the keys of users who have lost their access, and every link and invite that is no longer valid. `change`
 * calls this at the end of any write that may have reduced someone's authority. A use-case can call it earlier to learn
 * which links were revoked.
 */
export async function revokeInvalidDelegations(change: Change): Promise<RevokedLinks> {
  const { db, policy, now, rechecks } = change;
  const makers = new Delegation(db, policy, now);
  for (const id of distinct(
    (await db.list(adminKeys, { user_id: { not: null } })).flatMap((key) => key.user_id ?? []),
  )) {
    const person: Author = { type: 'user', id, label: '' };
    if (!(await makers.authorityOf(person))) await removeKeysOf(change, id);
  }
  const ended = await revokeInvalidLinks(change, new Delegation(db, policy, now, new Set(rechecks.formerMakers)));
  rechecks.authorityMayBeLost = false;
  rechecks.formerMakers.clear();
  rechecks.usersWhoGained.clear();
  return ended;
}

/**
 * Whether the user made a link or an invite that is still open. Most departing users have not, so callers can skip the
 * slower `revokeInvalidDelegations`.
 */
export async function hasOpenLinks({ db, now }: Change, userId: string): Promise<boolean> {
  const [namesUser, live] = [{ contains: userId }, { gt: now }];
  const found =
    (await db.get(users, { invite_expires_at: live, invite: namesUser })) ??
    (await db.get(setupLinks, { expires_at: live, status: 'open', maker: namesUser })) ??
    (await db.get(resetLinks, { expires_at: live, handed_to: namesUser }));
  return found !== null;
}

/**
 * A timer processes each expired role a few seconds after it expires. Call this before a write that could give the role
 * back in that gap, or the links and invites that depended on it would never be revoked.
 */
export async function revokeDelegationsAfterExpiry(change: Change, people: readonly Person[]): Promise<void> {
  const { policy, now } = change;
  const lostAuthority = (person: Person): boolean =>
    [...overrideLayers(person.facts.override), ...person.facts.assignments].some(
      ({ expires_at: end }) => end !== null && end <= now && roleSnapshotOf(policy, person, end - 1).canCreateLinks,
    );
  if (people.some(lostAuthority)) await revokeInvalidDelegations(change);
}

/**
 * Revokes the keys, links and invites that a user made. Call it when the account passes to another person, whose
 * authority would otherwise keep them valid.
 */
export async function revokeAllMadeBy(change: Change, userId: string): Promise<void> {
  await removeKeysOf(change, userId);
  await revokeSetupLinks(change, { maker: { contains: userId } });
  change.rechecks.formerMakers.add(userId);
}
