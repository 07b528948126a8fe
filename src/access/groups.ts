// The groups that a user is in, from what directories pushed and what sign-ins claimed.
import { fold } from './fold.js';
import type { AccessPolicy, ClaimedGroup, Claims, DirectoryGroup, Facts, Membership } from './model.js';
import { claimOrigin, claimsInService, directoryOrigin, coversConnection, type Evidence } from './origins.js';

export interface GroupEvidence extends Evidence {
  /** Every name by which a rule may call the group. */
  readonly aliases: readonly string[];
  /** The same for a rule that is limited to the origin's connection, which sees no other connection's directories. */
  readonly ownAliases: readonly string[];
}

function aliasesOf({ id, name, externalId }: DirectoryGroup): string[] {
  return externalId === null ? [name, id] : [name, id, externalId];
}

function pushedEvidence(policy: AccessPolicy, { group, through }: Membership): GroupEvidence {
  const aliases = aliasesOf(group);
  const origin = directoryOrigin(policy, group.directory);
  if (through.length === 0) return { value: group.name, aliases, ownAliases: aliases, origin };
  const oneConnection = through.every(
    ({ directory }) => directoryOrigin(policy, directory).connection === origin.connection,
  );
  return {
    value: group.name,
    through: through.map(({ name }) => name),
    aliases,
    ownAliases: aliases,
    origin: oneConnection ? origin : { ...origin, connection: null },
  };
}

/** A name that several groups share does not say which of them is meant, so it stands for none of them. */
function groupsMeantBy(name: string, named: readonly DirectoryGroup[]): readonly DirectoryGroup[] {
  const byExternalId = named.filter(({ externalId }) => externalId !== null && fold(externalId) === fold(name));
  if (byExternalId.length > 0) return byExternalId;
  return named.every(({ id }) => id === named[0]?.id) ? named : [];
}

function claimedEvidence(policy: AccessPolicy, claims: Claims, { name, directoryGroups }: ClaimedGroup): GroupEvidence {
  const meant = groupsMeantBy(name, directoryGroups);
  const own = directoryGroups.filter(({ directory }) => coversConnection(policy, directory, claims.connection));
  return {
    value: meant[0]?.name ?? name,
    aliases: [name, ...meant.flatMap(aliasesOf)],
    ownAliases: [name, ...groupsMeantBy(name, own).flatMap(aliasesOf)],
    origin: claimOrigin(claims),
  };
}

/**
 * For a pushed user, the directory that holds a group decides who is in it, so that an old claim cannot undo a removal.
 * A directory of another connection has that say only over its own users.
 */
function isDecidedByDirectory(policy: AccessPolicy, facts: Facts, claims: Claims, claimed: ClaimedGroup): boolean {
  return claimed.directoryGroups.some(({ directory }) =>
    facts.accounts.some((own) => own.directory === directory || coversConnection(policy, directory, claims.connection)),
  );
}

export function groupsOf(policy: AccessPolicy, facts: Facts): GroupEvidence[] {
  const claimed = claimsInService(policy, facts).flatMap((claims) =>
    claims.groups
      .filter((group) => !isDecidedByDirectory(policy, facts, claims, group))
      .map((group) => claimedEvidence(policy, claims, group)),
  );
  return [...facts.memberships.map((membership) => pushedEvidence(policy, membership)), ...claimed];
}

/** A role attribute may be the list of groups. A role that came as a group then ends when the membership does. */
export function claimedRoles(policy: AccessPolicy, facts: Facts, claims: Claims): readonly string[] {
  if (claims.roles.length === 0 || facts.accounts.length === 0) return claims.roles;
  const held = new Set(facts.memberships.map(({ group }) => group.id));
  const left = claims.groups
    .filter((group) => isDecidedByDirectory(policy, facts, claims, group))
    .filter(({ directoryGroups }) => !directoryGroups.some(({ id }) => held.has(id)));
  const withdrawn = new Set(left.map(({ name }) => fold(name)));
  return claims.roles.filter((role) => !withdrawn.has(fold(role)));
}
