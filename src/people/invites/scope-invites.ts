// Lets the admin of a scope (a project or an environment) invite someone to that scope by e-mail address, without
// learning about the tenant's other users. The reply is the same for a new person and for an existing user, except when
// a link cannot be mailed and is returned. No refusal reveals the user's roles elsewhere.
import { z } from 'zod';
import { whyCannotAssignRoles } from '../../access/authority.js';
import { isLive } from '../../access/resolve.js';
import { change, refuseEscalation, type Caller, type Change } from '../../changes/change.js';
import { liveInvite } from '../../changes/facts.js';
import { AppError, conflict } from '../../platform/errors.js';
import type { Mail } from '../../platform/mail.js';
import { emailAddress, identifier, throwIfIssues } from '../../platform/validation.js';
import { assignments, type UserRow } from '../../store/tables/people.js';
import { roleReferenceIssues } from '../../tenants/policy/references.js';
import { getScope } from '../../tenants/policy/scopes.js';
import { userToInvite } from '../linking/candidates.js';
import { deliverInvite, describeOffer, inviteIfLinkValid, issueInvite, type IssuedInvite } from './links.js';
import { inviteUrlView } from './invites.js';
import { canMail, mailForTenant } from '../credentials/one-time-links.js';
import { permissionToManageMembers, putMember } from '../roles/scope-members.js';
import { insertUser, refuseIfOverSeatLimit } from '../users/users.js';

export const scopeInviteSchema = z.strictObject({ email: emailAddress, role: identifier });
type ScopeInviteInput = z.output<typeof scopeInviteSchema>;

export const scopeInviteView = z.object({
  user_id: z.string(),
  email: z.string(),
  scope: z.string(),
  role: z.string(),
  invite_url: inviteUrlView.describe('The link to pass on. Null if it was mailed, or if the person needs none'),
});

type Outcome = { readonly userId: string } & ({ readonly issued: IssuedInvite } | { readonly notice: Mail });

function cannotInvite(email: string): AppError {
  return conflict('cannot_invite', `You cannot invite ${email}. Ask an administrator of the organisation.`, 'email');
}

/**
 * Whether to issue a new link to a known user. A live invite to the tenant or to another scope keeps its link, because
 * that link gives access beyond this scope.
 */
function needsLink(user: UserRow, scope: string, now: number): boolean {
  const invite = liveInvite(user, now);
  return user.status === 'invited' && (!invite || (invite.membership && invite.scopes?.join() === scope));
}

async function addKnownUser(tx: Change, scope: string, user: UserRow, input: ScopeInviteInput): Promise<Outcome> {
  const { db, policy, caller, now } = tx;
  const assigned = await db.list(assignments, { user_id: user.id, scope });
  if (
    assigned.some((each) => isLive(each, now)) ||
    [user.override, user.invite].some((offer) => offer?.scopes?.includes(scope))
  ) {
    throw conflict('already_member', `${input.email} is a member of ${scope} already.`, 'email');
  }
  // An account with an unverified address may be controlled by another scope's admin, who was shown its invite link to
  // pass on and used it themselves. Refuse it only if mail is set up, because without mail every local account is
  // unverified.
  const unverified = user.status === 'active' && !user.email_proved && user.directory_state === null;
  if (unverified && canMail(caller.services)) throw cannotInvite(input.email);
  const member = await putMember(tx, scope, user.id, { role: input.role });
  const toBegin = (await inviteIfLinkValid(db, policy, member.user, now))
    ? 'Accept the invite that you were sent earlier to begin.'
    : 'Ask an administrator to send your invite again.';
  const { name } = policy.settings;
  const paragraphs = [
    `You are now ${describeOffer(policy, { role: input.role, scopes: [scope] })} at ${name}.`,
    user.status === 'active' ? `${caller.services.settings.public_url}/login/${policy.tenant.slug}` : toBegin,
  ];
  return { userId: user.id, notice: { to: input.email, subject: `You were added to ${scope} at ${name}`, paragraphs } };
}

async function invite(tx: Change, scope: string, input: ScopeInviteInput): Promise<Outcome> {
  const { email, role } = input;
  const known = await userToInvite(tx, email);
  if (known?.status === 'deactivated') throw cannotInvite(email);
  if (known && !needsLink(known, scope, tx.now)) return addKnownUser(tx, scope, known, input);

  const { id } = known ?? (await insertUser(tx, { email }));
  const renewal = known !== undefined && liveInvite(known, tx.now) !== null;
  const offer = { role, scopes: [scope], membership: true };
  const issued = await issueInvite(tx, id, offer, renewal ? 'user.invite_resent' : 'user.invited');
  if (!renewal) await refuseIfOverSeatLimit(tx);
  return { userId: id, issued };
}

/**
 * Inviting someone again before they have accepted revokes their old link. Removing them as a member withdraws the
 * invite.
 */
export async function inviteToScope(
  caller: Caller,
  scope: string,
  input: ScopeInviteInput,
): Promise<z.output<typeof scopeInviteView>> {
  const { email, role } = input;
  const needs = permissionToManageMembers(scope);
  const outcome = await change(caller, needs, async (tx) => {
    const { db, policy, authority } = tx;
    await getScope(db, scope);
    throwIfIssues(roleReferenceIssues(policy, role, [scope]));
    if (authority) refuseEscalation(whyCannotAssignRoles(authority, [{ role, scope }]));
    return invite(tx, scope, input).catch((error: unknown) => {
      throw error instanceof AppError && error.code === 'escalation' ? cannotInvite(email) : error;
    });
  });
  const reply = { user_id: outcome.userId, email, scope, role };
  if ('issued' in outcome) return { ...reply, invite_url: await deliverInvite(caller, needs, outcome.issued) };
  await mailForTenant(caller, outcome.notice);
  return { ...reply, invite_url: null };
}
