// Finds the roles that a user gets from identity providers' and directories' data: through the tenant's rules, which
// match a group, a domain or an attribute, and through the role attribute, which names roles directly.
import { fold } from './fold.js';
import { claimedRoles, groupsOf } from './groups.js';
import type { AccessPolicy, Attributes, Facts, Holding, Origin, Rule } from './model.js';
import { claimOrigin, claimsOfActiveConnections, directoryOrigin, type Evidence } from './origins.js';

type GroupIndex = ReadonlyMap<string, readonly Evidence[]>;

function indexGroups(policy: AccessPolicy, facts: Facts, names: 'aliases' | 'connectionAliases'): GroupIndex {
  const index = new Map<string, Evidence[]>();
  for (const group of groupsOf(policy, facts)) {
    for (const alias of group[names].map(fold)) index.set(alias, [...(index.get(alias) ?? []), group]);
  }
  return index;
}

/**
 * The user's values for an attribute. A directory's values take precedence over a sign-in claim of the same name,
 * because a directory keeps them up to date.
 */
function attributeValues(policy: AccessPolicy, facts: Facts, name: string): Evidence[] {
  const read = (attributes: Attributes, origin: Origin): Evidence[] =>
    Object.hasOwn(attributes, name) ? (attributes[name] ?? []).map((value) => ({ value, origin })) : [];
  const pushed = facts.accounts.flatMap(({ attributes, directory }) =>
    read(attributes, directoryOrigin(policy, directory)),
  );
  if (pushed.length > 0) return pushed;
  return claimsOfActiveConnections(policy, facts).flatMap((claims) => read(claims.attributes, claimOrigin(claims)));
}

function domainEvidence(policy: AccessPolicy, facts: Facts, domain: string): Evidence[] {
  if (facts.provedDomain !== domain) return [];
  const agreeing = facts.accounts.filter((account) => (account.domain ?? domain) === domain);
  return [
    ...agreeing.map(({ directory }) => directoryOrigin(policy, directory)),
    ...claimsOfActiveConnections(policy, facts).map(claimOrigin),
    { connection: null, directory: null },
  ].map((origin) => ({ value: domain, origin }));
}

function ruleHoldings(policy: AccessPolicy, facts: Facts): Holding[] {
  const groups: { aliases?: GroupIndex; connectionAliases?: GroupIndex } = {};
  const evidenceFor = ({ match, connection }: Rule): readonly Evidence[] => {
    if ('domain' in match) return domainEvidence(policy, facts, match.domain);
    if ('group' in match) {
      const names = connection === null ? 'aliases' : 'connectionAliases';
      return (groups[names] ??= indexGroups(policy, facts, names)).get(fold(match.group)) ?? [];
    }
    return attributeValues(policy, facts, fold(match.attribute)).filter(
      ({ value }) => fold(value) === fold(match.equals),
    );
  };
  return policy.rules.flatMap((rule): Holding[] => {
    const found = evidenceFor(rule).find(
      ({ origin }) => rule.connection === null || rule.connection === origin.connection,
    );
    if (!found) return [];
    const { value: matched, origin, through = [] } = found;
    const source = { type: 'rule', rule, matched, through, origin } as const;
    return [{ role: rule.role, scope: rule.scope, source, expiresAt: null }];
  });
}

function roleAttributeHoldings(policy: AccessPolicy, facts: Facts): Holding[] {
  const pushed = facts.accounts.map(({ roles, directory }) => ({ roles, origin: directoryOrigin(policy, directory) }));
  const claimed = claimsOfActiveConnections(policy, facts).map((claims) => ({
    roles: claimedRoles(policy, facts, claims),
    origin: claimOrigin(claims),
  }));
  return [...pushed, ...claimed].flatMap(({ roles, origin }) =>
    (policy.connections.get(origin.connection ?? '') ?? [])
      .filter((role) => roles.some((named) => fold(named) === role))
      .map((role) => ({ role, scope: null, source: { type: 'role_attribute', origin } as const, expiresAt: null })),
  );
}

export function matchedHoldings(policy: AccessPolicy, facts: Facts): Holding[] {
  return [...roleAttributeHoldings(policy, facts), ...ruleHoldings(policy, facts)];
}
