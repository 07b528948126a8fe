// Explains where each of a user's roles comes from, and lists the users who hold a role or a permission. A holding is
// one role that a user holds, with its scope and its source. Own permissions apply only to resources that the user
// owns.
import { z } from 'zod';
import { grantApplies, permissionsIn } from '../../access/decide.js';
import { explainSource } from '../../access/explain.js';
import { groupsOf } from '../../access/groups.js';
import type { Grant, Holding, Origin, Source } from '../../access/model.js';
import { directoryIdOf } from '../../access/origins.js';
import { appliesIn, hiddenByOverride, NO_ACCESS, resolveAccess } from '../../access/resolve.js';
import { scanPeople, type Person } from '../../changes/facts.js';
import type { Policy } from '../../changes/policy.js';
import type { Page, PageRequest } from '../../platform/collections.js';
import { invalid } from '../../platform/errors.js';
import { identifier, isoTime, permissionKey } from '../../platform/validation.js';
import type { Reader } from '../../store/query/rows.js';
import { describePerson, describeRoles, pageMatching, auditRefView, personView, userView } from '../users/user-view.js';

const originView = z.object({
  connection: z.string().nullable(),
  directory: z.string().nullable(),
  directory_status: z
    .enum(['active', 'disabled', 'deleted'])
    .nullable()
    .describe('Unless active, what it pushed is no longer kept up to date'),
});
type OriginView = z.output<typeof originView>;
const origin = originView.shape;
const path = z
  .array(z.string())
  .optional()
  .describe('For a nested group: the group that the user is in, then each that holds it, ending with this one');
const byAdmin = { author: auditRefView, created_at: z.iso.datetime() };
const sourceView = z.discriminatedUnion('type', [
  z.object({ type: z.literal('override'), ...byAdmin, reason: z.string().nullable() }),
  z.object({ type: z.literal('assignment'), ...byAdmin, assignment_id: z.string() }),
  z.object({
    type: z.literal('rule'),
    rule_id: z.string(),
    match: z.record(z.string(), z.string()),
    matched: z.string().describe('The group, domain or value that the rule found'),
    path,
    ...origin,
  }),
  z.object({ type: z.literal('role_attribute'), ...origin }),
  z.object({ type: z.literal('default') }),
]);

const holdingView = z.object({
  role: z.string(),
  scope: z.string().nullable(),
  expires_at: z.iso.datetime().nullable(),
  because: z.string().describe('The source, in one sentence'),
  source: sourceView,
});
export type HoldingView = z.output<typeof holdingView>;

const heldGrantView = z.object({
  id: z.string(),
  resource_type: z.string(),
  resource_id: z.string(),
  permissions: z.array(z.string()).readonly(),
  scope: z.string().nullable(),
  expires_at: z.iso.datetime().nullable(),
});

export const explanationView = userView.pick({ role: true, roles: true, scopes: true }).extend({
  user: personView,
  holdings: z.array(holdingView).describe('Each role held, highest first, once for each source'),
  hidden_by_override: z.array(holdingView).describe('What the user would hold if the override were cleared'),
  withheld: z.array(holdingView).describe('What a deactivated user would hold if reactivated'),
  permissions: z.array(z.string()).describe('Held tenant-wide'),
  own_permissions: z.array(z.string()),
  grants: z.array(heldGrantView).describe('The grants that count now'),
  groups: z.array(z.object({ name: z.string(), path, ...origin })),
});
export type Explanation = z.output<typeof explanationView>;

export function describeOrigin({ directories }: Policy, { connection, directory }: Origin): OriginView {
  if (directory === null) return { connection, directory, directory_status: null };
  const status = directories.get(directory) ?? 'deleted';
  return {
    connection,
    directory: directoryIdOf(directory),
    directory_status: status === 'pending' ? 'disabled' : status,
  };
}

function describePath(group: string, through: readonly string[] = []): { path?: string[] } {
  return through.length === 0 ? {} : { path: [...through, group] };
}

function describeSource(policy: Policy, source: Source): HoldingView['source'] {
  switch (source.type) {
    case 'override': {
      const { author, reason, created_at } = source.override;
      return { type: source.type, author, reason, created_at: isoTime(created_at) };
    }
    case 'assignment': {
      const { id, author, created_at } = source.assignment;
      return { type: source.type, assignment_id: id, author, created_at: isoTime(created_at) };
    }
    case 'rule': {
      const { rule, matched, through } = source;
      return {
        type: source.type,
        rule_id: rule.id,
        match: rule.match,
        matched,
        ...describePath(matched, through),
        ...describeOrigin(policy, source.origin),
      };
    }
    case 'role_attribute':
      return { type: source.type, ...describeOrigin(policy, source.origin) };
    case 'default':
      return source;
  }
}

export function describeHolding(policy: Policy, { role, scope, source, expiresAt }: Holding): HoldingView {
  const described = describeSource(policy, source);
  const byDomain = source.type === 'rule' && 'domain' in source.rule.match;
  const status = 'directory_status' in described && !byDomain ? described.directory_status : null;
  const because = explainSource(source) + (status === null || status === 'active' ? '' : `, which is ${status}`);
  return { role, scope, expires_at: isoTime(expiresAt), because, source: described };
}

export function describeHeldGrant(grant: Grant): z.output<typeof heldGrantView> {
  const { id, resource_type, resource_id, permissions, scope } = grant;
  return { id, resource_type, resource_id, permissions, scope, expires_at: isoTime(grant.expires_at) };
}

export function explainAccess(policy: Policy, person: Person, now = Date.now()): Explanation {
  const { user, facts } = person;
  const access = resolveAccess(policy, facts, now);
  const withheld = user.status === 'deactivated' ? resolveAccess(policy, { ...facts, active: true }, now) : NO_ACCESS;
  const describe = (holding: Holding): HoldingView => describeHolding(policy, holding);
  const { full, own } = permissionsIn(policy, access, null);
  return {
    user: describePerson(person),
    ...describeRoles(access),
    holdings: access.holdings.map(describe),
    hidden_by_override: hiddenByOverride(policy, facts, now).map(describe),
    withheld: withheld.holdings.map(describe),
    permissions: [...full],
    own_permissions: [...own],
    grants: access.grants.map(describeHeldGrant),
    groups: groupsOf(policy, facts).map((group) => ({
      name: group.value,
      ...describePath(group.value, group.through),
      ...describeOrigin(policy, group.origin),
    })),
  };
}

export const holderFilterSchema = z.strictObject({
  role: identifier.optional().describe('Held or inherited'),
  permission: permissionKey.optional(),
  scope: identifier.optional().describe('Count only what applies in this scope'),
});
export type HolderFilter = z.output<typeof holderFilterSchema>;

export const holderView = z.object({
  user: personView,
  holdings: z.array(holdingView.extend({ own_only: z.boolean() })).describe('The roles that give it'),
  grants: z.array(heldGrantView).describe('The grants that give it'),
});
export type Holder = z.output<typeof holderView>;

function refuseBadFilter(policy: Policy, filter: HolderFilter): void {
  if ((filter.role === undefined) === (filter.permission === undefined))
    throw invalid('Give either role or permission.');
  const known = { role: policy.roles, permission: policy.permissions, scope: policy.scopes };
  for (const field of ['role', 'permission', 'scope'] as const) {
    const id = filter[field];
    if (id !== undefined && !known[field].has(id)) throw invalid(`${field}: there is no ${field} "${id}"`, field);
  }
}

export function listHolders(
  db: Reader,
  policy: Policy,
  filter: HolderFilter,
  request: PageRequest,
): Promise<Page<Holder>> {
  refuseBadFilter(policy, filter);
  const { role = '', permission = '', scope } = filter;
  const counts = (held: { scope: string | null }): boolean => scope === undefined || appliesIn(held, scope);
  const now = Date.now();
  return pageMatching(scanPeople(db, { status: 'active' }), request, (person) => {
    const access = resolveAccess(policy, person.facts, now);
    const holdings = access.holdings.filter(counts).flatMap((held) => {
      const given = policy.roles.get(held.role);
      const ownOnly = given?.ownPermissions.has(permission) === true;
      const gives = ownOnly || given?.includes.has(role) || given?.permissions.has(permission);
      return gives ? { ...describeHolding(policy, held), own_only: ownOnly } : [];
    });
    const grants = access.grants.filter(
      (grant) =>
        grant.permissions.includes(permission) && (scope === undefined || grantApplies(policy, access, grant, scope)),
    );
    if (holdings.length + grants.length === 0) return null;
    return { user: describePerson(person), holdings, grants: grants.map(describeHeldGrant) };
  });
}
