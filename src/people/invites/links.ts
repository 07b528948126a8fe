// Creates an invite's link and delivers it: by mail or, failing that, as a manual link that the admin passes on.
import type { RoleWithScopes } from '../../access/model.js';
import { authorOf, auditRefOf, type AnyOfPermissions } from '../../changes/actor.js';
import { changeAccess } from '../../changes/change-access.js';
import { change, type Caller, type Change } from '../../changes/change.js';
import { liveInvite, type Person } from '../../changes/facts.js';
import { Delegation, mayInvite } from '../../changes/delegation.js';
import type { Policy } from '../../changes/policy.js';
import { conflict } from '../../platform/errors.js';
import type { Mail } from '../../platform/mail.js';
import { isoTime } from '../../platform/validation.js';
import type { Reader } from '../../store/query/rows.js';
import type { Invite, UserRow } from '../../store/tables/people.js';
import { isOnDomains } from '../../tenants/domains/domains.js';
import { detectDuplicatesByName } from '../duplicates/duplicates.js';
import { dropUnacceptedAccess } from './terms.js';
import { canMail, mailForTenant, newLink, type Link } from '../credentials/one-time-links.js';
import { getUser, NO_INVITE, updateUser } from '../users/users.js';

export interface IssuedInvite {
  readonly person: Person;
  readonly link: Link;
  readonly mail: Mail;
}

/** The invited role in words, such as "Admin in billing, search". */
export function describeOffer({ roles }: Policy, { role, scopes }: RoleWithScopes): string {
  return `${roles.get(role)?.definition.name ?? role}${scopes?.length ? ` in ${scopes.join(', ')}` : ''}`;
}

/**
 * Stores an invite with a new link, which revokes any earlier one. With `membership`, the role becomes an assignment in
 * a scope instead of an override. The user's status must be 'invited', and the calling code must check the seat limit.
 */
export async function issueInvite(
  tx: Change,
  userId: string,
  { role, scopes, membership = false }: RoleWithScopes & { readonly membership?: boolean },
  event: 'user.invited' | 'user.invite_resent',
): Promise<IssuedInvite> {
  const { caller, policy, now } = tx;
  const author = authorOf(caller.actor);
  const link = newLink(caller.services, 'invite');
  const expiresAt = now + Math.ceil(policy.settings.invite_hours * 3_600_000);
  // `handed_to` is the admin who is shown a manual link; accepting such a link does not verify the address. The
  // operator is trusted, so their link verifies it just as a mailed one does.
  const handed_to = author.type === 'operator' || canMail(caller.services) ? null : author;
  const invite = { role, scopes, membership, author, handed_to };
  const { after: person } = await changeAccess(tx, userId, { cause: author }, async (user) => {
    if (author.type !== 'operator' && !mayInvite(policy, user.email)) {
      const message = `${user.email ?? ''} is not on one of this organisation's domains, and it invites nobody else.`;
      throw conflict('guests_not_allowed', message, 'email');
    }
    if (event === 'user.invited') await dropUnacceptedAccess(tx, user);
    await updateUser(tx, user, {
      invite,
      invite_hash: link.hash,
      invite_expires_at: expiresAt,
      guest: !isOnDomains(policy, user.email),
    });
  });
  tx.record({ type: event, target: auditRefOf(person.user), data: { role, scopes, expires_at: isoTime(expiresAt) } });
  await detectDuplicatesByName(tx, userId, [person.user.email_key]);

  const { name } = policy.settings;
  const inviter = author.type === 'user' ? author.label : 'An administrator';
  const paragraphs = [
    `${inviter} has invited you to join ${name} as ${describeOffer(policy, invite)}.`,
    link.url,
    `The link works once, until ${new Date(expiresAt).toUTCString()}. If you did not expect it, ignore this mail.`,
  ];
  return { person, link, mail: { to: person.user.email ?? '', subject: `Join ${name}`, paragraphs } };
}

/**
 * Mails the invite and returns null. If it cannot be mailed, returns the link for the admin to pass on, and accepting
 * it then does not verify the address.
 */
export async function deliverInvite(
  caller: Caller,
  needs: AnyOfPermissions,
  issued: IssuedInvite,
): Promise<string | null> {
  const { person, link, mail } = issued;
  if (!canMail(caller.services)) return link.url;
  if (await mailForTenant(caller, mail)) return null;
  return change(caller, needs, async (tx) => {
    const user = await getUser(tx.db, person.user.id);
    const { invite } = user;
    // While the mail was being tried, the person may have become active, or the invite may have been replaced.
    if (!invite || user.invite_hash !== link.hash || user.status !== 'invited') return null;
    await changeAccess(tx, user.id, { cause: authorOf(caller.actor) }, () =>
      updateUser(tx, user, { invite: { ...invite, handed_to: authorOf(caller.actor) } }),
    );
    tx.record({ type: 'user.invite_handed_over', target: auditRefOf(user) });
    return link.url;
  });
}

/** The user's invite, if its link is still valid. Otherwise null. */
export async function inviteIfLinkValid(
  db: Reader,
  policy: Policy,
  user: UserRow,
  now: number,
): Promise<Invite | null> {
  const invite = user.invite_hash === null ? null : liveInvite(user, now);
  if (!invite) return null;
  const delegation = new Delegation(db, policy, now);
  return (await delegation.isInviteValid(user, invite)) && (await delegation.isManualLinkValid(user, invite.handed_to))
    ? invite
    : null;
}

/** Call inside `changeAccess`. */
export function withdrawInvite(tx: Change, user: UserRow): Promise<UserRow> {
  const data = { role: user.invite?.role, scopes: user.invite?.scopes };
  tx.record({ type: 'user.invite_revoked', target: auditRefOf(user), data });
  return updateUser(tx, user, NO_INVITE);
}
