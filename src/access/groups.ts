// Works out which groups a user is in, from the memberships that SCIM directories pushed and the group claims of their
// sign-ins.
import { fold } from './fold.js';
import type { AccessPolicy, ClaimedGroup, Claims, DirectoryGroup, Facts, Membership } from './model.js';
import { claimOrigin, claimsOfActiveConnections, directoryOrigin, coversConnection, type Evidence } from './origins.js';

export interface GroupEvidence extends Evidence {
  /** The names and ids by which a rule can refer to the group. */
  readonly aliases: readonly string[];
  /**
   * The aliases used by a rule that is limited to the connection in `origin`. Names known only from another
   * connection's directories are left out.
   */
  readonly connectionAliases: readonly string[];
}

function aliasesOf({ id, name, externalId }: DirectoryGroup): string[] {
  return externalId === null ? [name, id] : [name, id, externalId];
}

function pushedEvidence(policy: AccessPolicy, { group, through }: Membership): GroupEvidence {
  const aliases = aliasesOf(group);
  const origin = directoryOrigin(policy, group.directory);
  if (through.length === 0) return { value: group.name, aliases, connectionAliases: aliases, origin };
  const oneConnection = through.every(
    ({ directory }) => directoryOrigin(policy, directory).connection === origin.connection,
  );
  return {
    value: group.name,
    through: through.map(({ name }) => name),
    aliases,
    connectionAliases: aliases,
    origin: oneConnection ? origin : { ...origin, connection: null },
  };
}

/**
 * The directory groups that a claimed name refers to. A match on `externalId` wins. A display name that several
 * different groups share is ambiguous, so it refers to none of them.
 */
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
    connectionAliases: [name, ...groupsMeantBy(name, own).flatMap(aliasesOf)],
    origin: claimOrigin(claims),
  };
}

/**
 * Whether to ignore a group claim because a directory manages that group. For a provisioned user the directory decides
 * the membership, so that a stale claim cannot undo a removal. A directory of another connection decides only for the
 * users that it provisioned itself.
 */
function isDecidedByDirectory(policy: AccessPolicy, facts: Facts, claims: Claims, claimed: ClaimedGroup): boolean {
  return claimed.directoryGroups.some(({ directory }) =>
    facts.accounts.some((own) => own.directory === directory || coversConnection(policy, directory, claims.connection)),
  );
}

export function groupsOf(policy: AccessPolicy, facts: Facts): GroupEvidence[] {
  const claimed = claimsOfActiveConnections(policy, facts).flatMap((claims) =>
    claims.groups
      .filter((group) => !isDecidedByDirectory(policy, facts, claims, group))
      .map((group) => claimedEvidence(policy, claims, group)),
  );
  return [...facts.memberships.map((membership) => pushedEvidence(policy, membership)), ...claimed];
}

/**
 * The roles that still count, among those in a sign-in's role attribute (the claim that names roles directly). That
 * attribute may be the groups claim itself, so a role that is named after a directory group is dropped once the user is
 * no longer in that group.
 */
export function claimedRoles(policy: AccessPolicy, facts: Facts, claims: Claims): readonly string[] {
  if (claims.roles.length === 0 || facts.accounts.length === 0) return claims.roles;
  const held = new Set(facts.memberships.map(({ group }) => group.id));
  const groupsLeft = claims.groups
    .filter((group) => isDecidedByDirectory(policy, facts, claims, group))
    .filter(({ directoryGroups }) => !directoryGroups.some(({ id }) => held.has(id)));
  const withdrawn = new Set(groupsLeft.map(({ name }) => fold(name)));
  return claims.roles.filter((role) => !withdrawn.has(fold(role)));
}
