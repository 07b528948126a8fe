// Invites to the tenant: sending, resending and revoking them. Only someone who has never been active gets a link, so
// an invite link never opens an account that is in use.
import { z } from 'zod';
import { fold } from '../../access/fold.js';
import type { RoleWithScopes } from '../../access/model.js';
import { authorOf } from '../../changes/actor.js';
import { changeAccess } from '../../changes/change-access.js';
import { change, type Caller, type Change } from '../../changes/change.js';
import { liveInvite, type Person } from '../../changes/facts.js';
import { chunks, distinct } from '../../platform/collections.js';
import { AppError, conflict } from '../../platform/errors.js';
import { emailAddress, identifier, singleLine, throwIfIssues } from '../../platform/validation.js';
import type { UserRow } from '../../store/tables/people.js';
import { roleReferenceIssues } from '../../tenants/policy/references.js';
import { userToInvite } from '../linking/candidates.js';
import { deliverInvite, issueInvite, withdrawInvite, type IssuedInvite } from './links.js';
import { dropUnacceptedAccess, notInvited } from './terms.js';
import { getUser, insertUser, refuseIfOverSeatLimit, updateUser } from '../users/users.js';

const INVITE_PERMISSION = 'users:manage';
const MAILS_AT_ONCE = 10;

const roleFields = {
  role: identifier,
  scopes: z
    .array(identifier)
    .min(1, 'must name a scope, or be left out')
    .max(500)
    .nullish()
    .describe('Limits the role to these scopes'),
};
export const inviteSchema = z.strictObject({ email: emailAddress, name: singleLine(255).optional(), ...roleFields });
export const invitesSchema = z.strictObject({ emails: z.array(emailAddress).min(1).max(50), ...roleFields });
type InviteInput = z.output<typeof inviteSchema>;

export const inviteUrlView = z.string().nullable().describe('The link to pass on, shown once. Null if it was mailed');

export const inviteResultView = z.object({
  email: z.string(),
  user_id: z.string().nullable(),
  invite_url: inviteUrlView,
  error: z.object({ code: z.string(), detail: z.string() }).nullable().describe('Why this address was passed over'),
});
type InviteResult = z.output<typeof inviteResultView>;

export interface SentInvite {
  readonly person: Person;
  /** Null if the link was mailed. */
  readonly url: string | null;
}

function validateInvitedRole(
  { policy }: Change,
  { role, scopes }: Pick<InviteInput, 'role' | 'scopes'>,
): RoleWithScopes {
  throwIfIssues(roleReferenceIssues(policy, role, scopes ?? [], { scope: 'scopes' }));
  return { role, scopes: scopes ? distinct(scopes) : null };
}

function whyCannotInvite(user: UserRow, email: string, now: number): AppError | null {
  if (user.status === 'active') return conflict('already_exists', `${email} is a member already.`, 'email');
  if (user.status === 'deactivated')
    return conflict('user_deactivated', `${email} is deactivated. Reactivate them instead.`, 'email');
  return liveInvite(user, now) && conflict('already_invited', `${email} has an invite already. Resend it.`, 'email');
}

/** If the address cannot be invited, writes nothing and returns the error instead of throwing it. */
async function invite(
  tx: Change,
  email: string,
  offer: RoleWithScopes,
  name?: string,
): Promise<IssuedInvite | AppError> {
  const known = await userToInvite(tx, email);
  const denialReason = known && whyCannotInvite(known, email, tx.now);
  if (denialReason) return denialReason;
  const user = known
    ? await updateUser(tx, known, { name: name ?? known.name })
    : await insertUser(tx, { email, name: name ?? null });
  return issueInvite(tx, user.id, offer, 'user.invited');
}

export async function inviteUser(caller: Caller, input: InviteInput): Promise<SentInvite> {
  const issued = await change(caller, INVITE_PERMISSION, async (tx) => {
    const outcome = await invite(tx, input.email, validateInvitedRole(tx, input), input.name);
    if (outcome instanceof AppError) throw outcome;
    await refuseIfOverSeatLimit(tx);
    return outcome;
  });
  return { person: issued.person, url: await deliverInvite(caller, INVITE_PERMISSION, issued) };
}

/**
 * Skips addresses that are already users or already invited. After any other refusal, such as the seat limit, nobody is
 * invited.
 */
export async function inviteSeveral(caller: Caller, input: z.output<typeof invitesSchema>): Promise<InviteResult[]> {
  const outcomes = await change(caller, INVITE_PERMISSION, async (tx) => {
    const offer = validateInvitedRole(tx, input);
    const made = new Map<string, { email: string; outcome: IssuedInvite | AppError }>();
    for (const email of input.emails) {
      if (!made.has(fold(email))) made.set(fold(email), { email, outcome: await invite(tx, email, offer) });
    }
    await refuseIfOverSeatLimit(tx);
    return [...made.values()];
  });
  const deliver = async ({ email, outcome }: (typeof outcomes)[number]): Promise<InviteResult> =>
    outcome instanceof AppError
      ? { email, user_id: null, invite_url: null, error: { code: outcome.code, detail: outcome.message } }
      : {
          email,
          user_id: outcome.person.user.id,
          invite_url: await deliverInvite(caller, INVITE_PERMISSION, outcome),
          error: null,
        };
  const results: InviteResult[] = [];
  for (const part of chunks(outcomes, MAILS_AT_ONCE)) results.push(...(await Promise.all(part.map(deliver))));
  return results;
}

/** Call in the transaction in which the operator creates a tenant. Returns the invite link. */
export async function inviteFirstOwner(tx: Change, email: string): Promise<string> {
  const { id } = await insertUser(tx, { email });
  const offer = { role: tx.policy.ownerRole, scopes: null };
  return (await issueInvite(tx, id, offer, 'user.invited')).link.url;
}

export async function resendInvite(caller: Caller, userId: string): Promise<SentInvite> {
  const issued = await change(caller, INVITE_PERMISSION, async (tx) => {
    const user = await getUser(tx.db, userId);
    const pending = user.status === 'invited' ? user.invite : null;
    if (!pending) throw notInvited();
    validateInvitedRole(tx, { role: pending.role, scopes: pending.scopes && [...pending.scopes] });
    const resent = await issueInvite(tx, userId, pending, 'user.invite_resent');
    if (!liveInvite(user, tx.now)) await refuseIfOverSeatLimit(tx);
    return resent;
  });
  return { person: issued.person, url: await deliverInvite(caller, INVITE_PERMISSION, issued) };
}

/**
 * Also removes the assignments and grants that the person was given while invited. Otherwise they would get those by
 * signing in through a provider later.
 */
export function revokeInvite(caller: Caller, userId: string): Promise<Person> {
  return change(caller, INVITE_PERMISSION, async (tx) => {
    const { after } = await changeAccess(tx, userId, { cause: authorOf(caller.actor) }, async (user) => {
      if (!user.invite) throw notInvited();
      await dropUnacceptedAccess(tx, await withdrawInvite(tx, user));
    });
    return after;
  });
}
