// What each key, link and invite rests on, and whether that still holds. Every use asks here, so an expiry counts at
// once. `revokeInvalidDelegations` asks the same after a write, and makes the answer last.
import { hasPermission, whyCannotAssignRoles, type Authority, type Limits } from '../access/authority.js';
import { whyCannotManageAccount } from '../access/guard.js';
import type { Author } from '../access/model.js';
import { potentialRoles, resolveAccess, rolesOffered } from '../access/resolve.js';
import { domainOfEmail } from '../platform/addresses.js';
import type { Reader } from '../store/query/rows.js';
import { passwords } from '../store/tables/accounts.js';
import { identities, type IdentityRow, type Invite, type UserRow } from '../store/tables/people.js';
import type { SetupLinkRow } from '../store/tables/setup-links.js';
import { adminKeys } from '../store/tables/tenants.js';
import { loadPeople, loadPerson } from './facts.js';
import { mayUsePassword, type Policy } from './policy.js';

/** A link from format 1 does not know its address until the next sign-in, and is given the benefit of the doubt. */
export function isIdentityAllowed(policy: Policy, { connection_id, verified_domain }: IdentityRow): boolean {
  const allowed = policy.allowedDomains.get(connection_id);
  return (
    allowed !== undefined && (allowed.length === 0 || verified_domain === null || allowed.includes(verified_domain))
  );
}

async function canSignIn(db: Reader, policy: Policy, user: UserRow): Promise<boolean> {
  const theirs = { user_id: user.id };
  if ((await db.list(identities, theirs)).some((link) => isIdentityAllowed(policy, link))) return true;
  return mayUsePassword(policy, user) && (await db.get(passwords, theirs)) !== null;
}

/** A key rests on its maker, and a person's authority on their being active and able to sign in. */
async function limitsOf(db: Reader, policy: Policy, maker: Author, now: number): Promise<Limits | null> {
  if (maker.type === 'user') {
    const [person] = await loadPeople(db, [maker.id]);
    if (!person?.facts.active || !(await canSignIn(db, policy, person.user))) return null;
    return [resolveAccess(policy, person.facts, now)];
  }
  const key = await db.get(adminKeys, { id: maker.id });
  if (!key || (key.expires_at !== null && key.expires_at <= now)) return null;
  const own = { holdings: [{ role: key.role, scope: null }], grants: [] };
  if (key.maker === null) return [own];
  const makers = await limitsOf(db, policy, key.maker, now);
  return makers && [own, ...makers];
}

/** The user who is this party, or who made it if it is a key. */
export async function owningUserOf(db: Reader, party: Author): Promise<string | null> {
  if (party.type === 'key') return (await db.get(adminKeys, { id: party.id }))?.user_id ?? null;
  return party.type === 'user' ? party.id : null;
}

/** The operator stands above the tenant's roles, so what they make rests on nobody. */
const isAdmin = (maker: Author | null): maker is Author => maker?.type === 'user' || maker?.type === 'key';

/** Answers for one moment. It reads each maker once, however many things they made. */
export class Delegation {
  readonly #authorities = new Map<string, Authority | null>();

  /** `former` are users whose authority ended, although they have it again. What they made before does not count. */
  constructor(
    private readonly db: Reader,
    private readonly policy: Policy,
    private readonly now: number,
    private readonly former: ReadonlySet<string> = new Set(),
  ) {}

  /** What a user or a key may do now. Null if they, or any maker behind them, are no longer in force. */
  async authorityOf(maker: Author): Promise<Authority | null> {
    const { db, policy, now, former } = this;
    const name = `${maker.type} ${maker.id}`;
    if (!this.#authorities.has(name)) {
      const isFormer = former.size > 0 && former.has((await owningUserOf(db, maker)) ?? '');
      const limits = isFormer ? null : await limitsOf(db, policy, maker, now);
      this.#authorities.set(name, limits && { policy, limits });
    }
    return this.#authorities.get(name) ?? null;
  }

  /** A set-up link rests on its maker's `sso:manage`. */
  async isSetupLinkValid({ status, expires_at, maker }: SetupLinkRow): Promise<boolean> {
    if (status !== 'open' || expires_at <= this.now) return false;
    if (!isAdmin(maker)) return true;
    const authority = await this.authorityOf(maker);
    return authority !== null && hasPermission(authority, 'sso:manage');
  }

  /** Anywhere, since a scope's admin sends invites too. */
  async #managesUsers(party: Author): Promise<boolean> {
    if (!isAdmin(party)) return true;
    const authority = await this.authorityOf(party);
    return authority?.limits[0].holdings.some(({ scope }) => hasPermission(authority, 'users:manage', scope)) === true;
  }

  /** An invite rests on its author's being able to make it again, however it travels, and on whoever sent it. */
  async isInviteValid({ email }: UserRow, invite: Invite): Promise<boolean> {
    const { author, sender, membership } = invite;
    if (sender && !(await this.#managesUsers({ ...sender, label: '' }))) return false;
    if (!isAdmin(author)) return true;
    if (!mayInvite(this.policy, email)) return false;
    const authority = await this.authorityOf(author);
    if (!authority) return false;
    const offered = rolesOffered(invite);
    const places = membership ? offered.map(({ scope }) => scope) : [null];
    return (
      places.every((scope) => hasPermission(authority, 'users:manage', scope)) &&
      whyCannotAssignRoles(authority, offered) === null
    );
  }

  /**
   * An admin who was handed a link to pass on can open it themselves. So it rests on their being able to give all that
   * `user` holds or could hold now, which may be more than when the link was made.
   */
  async isManualLinkValid(user: UserRow, handedTo: Author | null): Promise<boolean> {
    if (!isAdmin(handedTo)) return true;
    const authority = await this.authorityOf(handedTo);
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
