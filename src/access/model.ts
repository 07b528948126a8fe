// The inputs of `resolveAccess` (a tenant's policy and the facts about one user) and its output (that user's access).
// Times are Unix milliseconds.
import type { Catalog } from './roles.js';

export type RuleMatch =
  { readonly group: string } | { readonly domain: string } | { readonly attribute: string; readonly equals: string };

export interface Rule {
  readonly id: string;
  readonly match: RuleMatch;
  readonly role: string;
  readonly scope: string | null;
  readonly connection: string | null;
  /**
   * Set if the rule's scope was removed. The rule then gives no role but still matches, so that the users it matches do
   * not fall back to the default role.
   */
  readonly lapsed?: true;
}

export interface AccessPolicy extends Catalog {
  readonly rules: readonly Rule[];
  readonly defaultRole: string | null;
  readonly scopes: ReadonlySet<string>;
  /** The scopes that are environments. */
  readonly environments: ReadonlySet<string>;
  /**
   * The active connections, each with the roles that its role attribute (a claim that names roles directly) may give.
   */
  readonly connections: ReadonlyMap<string, readonly string[]>;
  /**
   * The connection that each directory is tied to. Here and in `Facts`, a directory is identified by its instance id
   * (see `directoryIdOf`).
   */
  readonly directoryConnections: ReadonlyMap<string, string>;
}

/** Who created something, such as an override or a key: a user, an admin key or another actor. */
export interface Author {
  readonly type: string;
  readonly id: string;
  readonly label: string;
}

/**
 * The role that an override or an invite gives: tenant-wide if `scopes` is null, otherwise in the listed scopes. An
 * empty list gives nothing.
 */
export interface RoleWithScopes {
  readonly role: string;
  readonly scopes: readonly string[] | null;
}

/** A role that an admin set for a user. It replaces the roles from rules, role attributes and the default role. */
export interface Override extends RoleWithScopes {
  readonly author: Author;
  readonly reason: string | null;
  readonly created_at: number;
  readonly expires_at: number | null;
  /** The earlier override, which applies again when this one expires. */
  readonly beneath?: Override;
}

/** A role given to one user directly. It is added to the user's other roles. */
export interface Assignment {
  readonly id: string;
  readonly role: string;
  readonly scope: string | null;
  readonly author: Author;
  readonly created_at: number;
  readonly expires_at: number | null;
}

/** Permissions given to one user on one resource. */
export interface Grant {
  readonly id: string;
  readonly resource_type: string;
  readonly resource_id: string;
  readonly permissions: readonly string[];
  readonly scope: string | null;
  readonly expires_at: number | null;
}

/** Values by attribute name. The names are normalised by `fold`. */
export type Attributes = Readonly<Record<string, readonly string[]>>;

/** A group, with the name and `externalId` that one directory gave it. */
export interface DirectoryGroup {
  readonly id: string;
  readonly name: string;
  readonly externalId: string | null;
  readonly directory: string;
}

export interface Membership {
  readonly group: DirectoryGroup;
  /** The nested groups that lead to it, starting with the one that the user is in. Empty for a direct member. */
  readonly through: readonly DirectoryGroup[];
}

/** One SCIM directory's record of the user. */
export interface DirectoryAccount {
  readonly directory: string;
  /** The domain of the e-mail address that the directory sent, if any. */
  readonly domain: string | null;
  readonly roles: readonly string[];
  readonly attributes: Attributes;
}

export interface ClaimedGroup {
  readonly name: string;
  /** The directory groups that have this name or this `externalId`. */
  readonly directoryGroups: readonly DirectoryGroup[];
}

/** The claims from the user's last sign-in through one connection. */
export interface Claims {
  readonly connection: string;
  readonly groups: readonly ClaimedGroup[];
  readonly roles: readonly string[];
  readonly attributes: Attributes;
}

/** Everything stored about one user that affects their access. */
export interface Facts {
  readonly active: boolean;
  /** The domain of the user's address. Null unless the user is known to own the address (`users.email_proved`). */
  readonly provedDomain: string | null;
  /** The user came by an invite from outside the tenant's domains. */
  readonly guest: boolean;
  readonly override: Override | null;
  /** The role offered by a pending invite. It gives no access until accepted, but the escalation guard counts it. */
  readonly invite: RoleWithScopes | null;
  readonly accounts: readonly DirectoryAccount[];
  readonly memberships: readonly Membership[];
  readonly claims: readonly Claims[];
  readonly assignments: readonly Assignment[];
  readonly grants: readonly Grant[];
}

/** Where a fact came from: a sign-in through a connection, or a directory. */
export interface Origin {
  readonly connection: string | null;
  readonly directory: string | null;
}

/** The reason why a user holds a role. */
export type Source =
  | { readonly type: 'override'; readonly override: Override }
  | {
      readonly type: 'rule';
      readonly rule: Rule;
      readonly matched: string;
      readonly through: readonly string[];
      readonly origin: Origin;
    }
  | { readonly type: 'role_attribute'; readonly origin: Origin }
  | { readonly type: 'default' }
  | { readonly type: 'assignment'; readonly assignment: Assignment };

export interface ScopedRole {
  readonly role: string;
  readonly scope: string | null;
}

/** A role that a user holds, with the reason why they hold it. */
export interface Holding extends ScopedRole {
  readonly source: Source;
  readonly expiresAt: number | null;
}

/** A user's roles and grants, which is as much of `Access` as an authorisation decision needs. */
export interface Entitlements {
  /** Highest role first. */
  readonly holdings: readonly ScopedRole[];
  readonly grants: readonly Grant[];
  readonly validUntil?: number;
}

export interface Access extends Entitlements {
  readonly holdings: readonly Holding[];
  /** The earliest time at which an expiry could change this access, or Infinity. */
  readonly validUntil: number;
}
