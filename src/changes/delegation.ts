// Delegated authority. An admin key works only while its maker (the user or key that created it) is active and can sign
// in, and never allows more than the maker now holds. A link or an invite is valid only while its maker could still
// create it. Every use is checked here, so the expiry of a maker's role takes effect at once. After a write,
// `revokeInvalidDelegations` makes the loss permanent, so that nothing comes back if the maker regains their authority.
import { hasPermission, whyCannotAssignRoles, type Authority, type EntitlementSets } from '../access/authority.js';
import { whyCannotManageAccount } from '../access/guard.js';
import type { Author } from '../access/model.js';
import { potentialRoles, resolveAccess, toScopedRoles } from '../access/resolve.js';
import { domainOfEmail } from '../platform/addresses.js';
import type { Reader } from '../store/query/rows.js';
import { passwords } from '../store/tables/accounts.js';
import { identities, type IdentityRow, type Invite, type UserRow } from '../store/tables/people.js';
import type { SetupLinkRow } from '../store/tables/setup-links.js';
import { adminKeys } from '../store/tables/tenants.js';
import { loadPeople, loadPerson } from './facts.js';
import { mayUsePassword, type Policy } from './policy.js';

/**
 * Whether an identity's connection is active and allows its domain. An identity stored by release 1.0.0 has no recorded
 * domain until its next sign-in, and passes the domain check until then.
 */
export function isIdentityAllowed(policy: Policy, { connection_id, verified_domain }: IdentityRow): boolean {
  const allowed = policy.allowedDomains.get(connection_id);
  return (
    allowed !== undefined && (allowed.length === 0 || verified_domain === null || allowed.includes(verified_domain))
  );
}

async function canSignIn(db: Reader, policy: Policy, user: UserRow): Promise<boolean> {
  const ofUser = { user_id: user.id };
  if ((await db.list(identities, ofUser)).some((identity) => isIdentityAllowed(policy, identity))) return true;
  return mayUsePassword(policy, user) && (await db.get(passwords, ofUser)) !== null;
}

/**
 * The roles and grants that limit a user or an admin key, or null if it has no authority. A user must be active and
 * able to sign in. A key must not have expired, and its maker must pass this same check.
 */
async function entitlementSetsOf(
  db: Reader,
  policy: Policy,
  maker: Author,
  now: number,
): Promise<EntitlementSets | null> {
  if (maker.type === 'user') {
    const [person] = await loadPeople(db, [maker.id]);
    if (!person?.facts.active || !(await canSignIn(db, policy, person.user))) return null;
    return [resolveAccess(policy, person.facts, now)];
  }
  const key = await db.get(adminKeys, { id: maker.id });
  if (!key || (key.expires_at !== null && key.expires_at <= now)) return null;
  const own = { holdings: [{ role: key.role, scope: null }], grants: [] };
  if (key.maker === null) return [own];
  const makers = await entitlementSetsOf(db, policy, key.maker, now);
  return makers && [own, ...makers];
}

/**
 * The id of the user responsible for `ref`: the user themselves, or the user who made the key. Null if there is none.
 */
export async function owningUserOf(db: Reader, ref: Author): Promise<string | null> {
  if (ref.type === 'key') return (await db.get(adminKeys, { id: ref.id }))?.user_id ?? null;
  return ref.type === 'user' ? ref.id : null;
}

/**
 * Only users and admin keys delegate authority. A key, link or invite that the operator made does not depend on
 * anyone's roles.
 */
const isAdmin = (maker: Author | null): maker is Author => maker?.type === 'user' || maker?.type === 'key';

/** Checks delegated authority at one point in time. It loads each maker once, however many things they made. */
export class Delegation {
  readonly #authorities = new Map<string, Authority | null>();

  /**
   * `formerMakers` are users whose existing links and invites are invalid, even if they have the authority again now.
   */
  constructor(
    private readonly db: Reader,
    private readonly policy: Policy,
    private readonly now: number,
    private readonly formerMakers: ReadonlySet<string> = new Set(),
  ) {}

  /** What a user or a key may do now. Null if it, or any maker behind it, is inactive, expired or unable to sign in. */
  async authorityOf(maker: Author): Promise<Authority | null> {
    const { db, policy, now, formerMakers } = this;
    const name = `${maker.type} ${maker.id}`;
    if (!this.#authorities.has(name)) {
      const isFormer = formerMakers.size > 0 && formerMakers.has((await owningUserOf(db, maker)) ?? '');
      const entitlementSets = isFormer ? null : await entitlementSetsOf(db, policy, maker, now);
      this.#authorities.set(name, entitlementSets && { policy, entitlementSets });
    }
    return this.#authorities.get(name) ?? null;
  }

  /** A set-up link is valid only while it is open, has not expired, and its maker has `sso:manage`. */
  async isSetupLinkValid({ status, expires_at, maker }: SetupLinkRow): Promise<boolean> {
    if (status !== 'open' || expires_at <= this.now) return false;
    if (!isAdmin(maker)) return true;
    const authority = await this.authorityOf(maker);
    return authority !== null && hasPermission(authority, 'sso:manage');
  }

  /**
   * Whether this user or key has `users:manage` in any scope. One scope is enough, since a scope's admin sends invites
   * too. True for any other actor.
   */
  async #managesUsers(ref: Author): Promise<boolean> {
    if (!isAdmin(ref)) return true;
    const authority = await this.authorityOf(ref);
    return (
      authority?.entitlementSets[0].holdings.some(({ scope }) => hasPermission(authority, 'users:manage', scope)) ===
      true
    );
  }

  /**
   * An invite, mailed or not, is valid only while its author could create it again. If another admin first sent it,
   * that admin must also still have `users:manage`.
   */
  async isInviteValid({ email }: UserRow, invite: Invite): Promise<boolean> {
    const { author, sender, membership } = invite;
    if (sender && !(await this.#managesUsers({ ...sender, label: '' }))) return false;
    if (!isAdmin(author)) return true;
    if (!mayInvite(this.policy, email)) return false;
    const authority = await this.authorityOf(author);
    if (!authority) return false;
    const offered = toScopedRoles(invite);
    const scopes = membership ? offered.map(({ scope }) => scope) : [null];
    return (
      scopes.every((scope) => hasPermission(authority, 'users:manage', scope)) &&
      whyCannotAssignRoles(authority, offered) === null
    );
  }

  /**
   * A manual link is an invite or reset link that was shown to an admin to pass on, instead of being mailed. That admin
   * (`shownTo`, stored as `handed_to`) could open it themselves. So it is valid only while they could give all that
   * `user` holds or could hold now, which may be more than when the link was made.
   */
  async isManualLinkValid(user: UserRow, shownTo: Author | null): Promise<boolean> {
    if (!isAdmin(shownTo)) return true;
    const authority = await this.authorityOf(shownTo);
    if (!authority) return false;
    const { facts } = await loadPerson(this.db, user.id);
    const scopes = user.invite?.membership
      ? potentialRoles(this.policy, facts, this.now).map(({ scope }) => scope)
      : [];
    return (
      [null, ...scopes].some((scope) => hasPermission(authority, 'users:manage', scope)) &&
      whyCannotManageAccount(authority, facts, this.now) === null
    );
  }
}

export function mayInvite({ settings, domains }: Policy, email: string | null): boolean {
  return settings.invite_guests !== false || domains.has(domainOfEmail(email ?? '') ?? '');
}
