// What the resolver reads (policy and facts) and what it gives (access). Times are Unix milliseconds.
import type { Catalog } from './roles.js';

export type RuleMatch =
  { readonly group: string } | { readonly domain: string } | { readonly attribute: string; readonly equals: string };

export interface Rule {
  readonly id: string;
  readonly match: RuleMatch;
  readonly role: string;
  readonly scope: string | null;
  readonly connection: string | null;
  /** Its scope was removed. It gives nothing, but still matches, so that its people do not get the default role. */
  readonly lapsed?: true;
}

export interface AccessPolicy extends Catalog {
  readonly rules: readonly Rule[];
  readonly defaultRole: string | null;
  readonly scopes: ReadonlySet<string>;
  /** The scopes that are environments. */
  readonly environments: ReadonlySet<string>;
  /** The connections in service, each with the roles that its role attribute may give. */
  readonly connections: ReadonlyMap<string, readonly string[]>;
  /** The connection that each directory names. Here and in facts, a directory goes by its instance (`directoryIdOf`). */
  readonly directoryConnections: ReadonlyMap<string, string>;
}

export interface Author {
  readonly type: string;
  readonly id: string;
  readonly label: string;
}

/** A role for the whole tenant (`scopes` is null) or for named scopes. With no scope left it gives nothing. */
export interface RoleOffer {
  readonly role: string;
  readonly scopes: readonly string[] | null;
}

export interface Override extends RoleOffer {
  readonly author: Author;
  readonly reason: string | null;
  readonly created_at: number;
  readonly expires_at: number | null;
  /** The override that counts again when this one expires. */
  readonly beneath?: Override;
}

export interface Assignment {
  readonly id: string;
  readonly role: string;
  readonly scope: string | null;
  readonly author: Author;
  readonly created_at: number;
  readonly expires_at: number | null;
}

export interface Grant {
  readonly id: string;
  readonly resource_type: string;
  readonly resource_id: string;
  readonly permissions: readonly string[];
  readonly scope: string | null;
  readonly expires_at: number | null;
}

/** Values by folded attribute name. */
export type Attributes = Readonly<Record<string, readonly string[]>>;

/** A group, as one directory calls it. */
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

/** What one directory says of the user. */
export interface DirectoryAccount {
  readonly directory: string;
  /** The domain of the address that it gave, if it gave one. */
  readonly domain: string | null;
  readonly roles: readonly string[];
  readonly attributes: Attributes;
}

export interface ClaimedGroup {
  readonly name: string;
  /** The directory groups that have this name or this `externalId`. */
  readonly directoryGroups: readonly DirectoryGroup[];
}

/** What one connection said at the user's last sign-in. */
export interface Claims {
  readonly connection: string;
  readonly groups: readonly ClaimedGroup[];
  readonly roles: readonly string[];
  readonly attributes: Attributes;
}

export interface Facts {
  readonly active: boolean;
  /** The domain of the user's address, if the address is proved. */
  readonly provedDomain: string | null;
  /** The user came by an invite from outside the tenant's domains. */
  readonly guest: boolean;
  readonly override: Override | null;
  /** Gives nothing until it is accepted, but the escalation guard counts it. */
  readonly invite: RoleOffer | null;
  readonly accounts: readonly DirectoryAccount[];
  readonly memberships: readonly Membership[];
  readonly claims: readonly Claims[];
  readonly assignments: readonly Assignment[];
  readonly grants: readonly Grant[];
}

/** Who told us a fact: a sign-in through a connection, or a directory. */
export interface Origin {
  readonly connection: string | null;
  readonly directory: string | null;
}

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

export interface Holding extends ScopedRole {
  readonly source: Source;
  readonly expiresAt: number | null;
}

/** All that a decision needs. */
export interface Entitlements {
  /** Highest role first. */
  readonly holdings: readonly ScopedRole[];
  readonly grants: readonly Grant[];
  readonly validUntil?: number;
}

export interface Access extends Entitlements {
  readonly holdings: readonly Holding[];
  /** The earliest expiry that could change this answer, or Infinity. */
  readonly validUntil: number;
}
