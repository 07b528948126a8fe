// Describes a user for the admin API, the console and webhooks, and lists users by a filter.
import { z } from 'zod';
import { distinctRoles, highestRole } from '../../access/decide.js';
import { fold } from '../../access/fold.js';
import type { Entitlements, Holding, ScopedRole } from '../../access/model.js';
import { directoryIdOf } from '../../access/origins.js';
import { liveOverride, overrideLayers, resolveAccess } from '../../access/resolve.js';
import { scanPeople, withFacts, type Person } from '../../changes/facts.js';
import type { Policy } from '../../changes/policy.js';
import { chunks, type Page, type PageRequest } from '../../platform/collections.js';
import { timeSliced } from '../../platform/concurrency/time-slicing.js';
import { identifier, isoTime } from '../../platform/validation.js';
import type { Where } from '../../store/query/conditions.js';
import type { Reader } from '../../store/query/rows.js';
import { users, type UserRow } from '../../store/tables/people.js';
import { usersNaming } from '../../tenants/policy/dangling-references.js';
import { accessGivenBy } from '../invites/terms.js';
import { BLOCKS, blocksOn } from './users.js';

const PEOPLE_PER_READ = 64;

export const auditRefView = z.object({ type: z.string(), id: z.string(), label: z.string() });
const time = z.iso.datetime();
const givenRoleFields = { role: z.string(), scopes: z.array(z.string()).readonly().nullable(), author: auditRefView };

const overrideFields = {
  ...givenRoleFields,
  reason: z.string().nullable(),
  created_at: time,
  expires_at: time.nullable(),
};

export const userView = z.object({
  id: z.string(),
  email: z.string().nullable(),
  email_proved: z.boolean(),
  name: z.string().nullable(),
  status: z.enum(['invited', 'active', 'deactivated']),
  deactivation_causes: z.array(z.enum(['admin', 'directory', 'suspected_duplicate'])),
  deactivated_by: z.array(z.enum(BLOCKS)).describe('The older name of deactivation_causes'),
  deactivated_with: z
    .string()
    .nullable()
    .describe('The id of the suspected duplicate whose deactivation took this user along'),
  erased_at: time.nullable().describe('When the user was erased. They then have no name, and stay deactivated'),
  role: z.string().nullable().describe('The highest tenant-wide role. Null unless the user is active'),
  role_source: z.enum(['override', 'rule', 'role_attribute', 'default', 'assignment']).nullable(),
  roles: z.array(z.string()),
  scopes: z.record(z.string(), z.object({ role: z.string() })),
  override: z
    .object({
      ...overrideFields,
      beneath: z.array(z.object(overrideFields)).describe('Those that count again, in turn, when it expires'),
    })
    .nullable(),
  invite: z.object({ ...givenRoleFields, expires_at: time, expired: z.boolean() }).nullable(),
  directory: z.string().nullable(),
  external_id: z.string().nullable(),
  mfa_enabled: z.boolean(),
  last_sign_in_at: time.nullable(),
  created_at: time,
});
export type UserView = z.output<typeof userView>;

/** The user's tenant-wide roles, and their highest role in each scope where they hold a role limited to that scope. */
export function describeRoles(access: Entitlements): Pick<UserView, 'role' | 'roles' | 'scopes'> {
  const held = distinctRoles(access.holdings);
  return {
    role: highestRole(access, null),
    roles: held.filter(({ scope }) => scope === null).map(({ role }) => role),
    scopes: Object.fromEntries(
      held.flatMap(({ role, scope }) =>
        scope === null ? [] : [[scope, { role: highestRole(access, scope) ?? role }]],
      ),
    ),
  };
}

/**
 * The directory account to display: the first live one in an enabled directory, else any live one, else a deleted one.
 */
function mainAccount(
  policy: Policy,
  accounts: Person['directoryAccounts'],
): Person['directoryAccounts'][number] | undefined {
  const live = accounts.filter(({ state }) => state !== 'deleted');
  return live.find(({ directory }) => policy.directories.get(directory) === 'active') ?? live[0] ?? accounts[0];
}

export function describeUser(policy: Policy, { user, facts, directoryAccounts }: Person, now = Date.now()): UserView {
  const account = mainAccount(policy, directoryAccounts);
  const access = resolveAccess(policy, facts, now);
  const { invite, invite_expires_at: inviteEnd } = user;
  const [override, ...beneath] = overrideLayers(liveOverride(user, now)).map((layer) => {
    const { role, scopes, author, reason } = layer;
    return {
      role,
      scopes,
      author,
      reason,
      created_at: isoTime(layer.created_at),
      expires_at: isoTime(layer.expires_at),
    };
  });
  return {
    id: user.id,
    email: user.email,
    email_proved: user.email_proved,
    name: user.name,
    status: user.status,
    // 'namesake' is the older API field's word for a suspected duplicate.
    deactivation_causes: blocksOn(user).map((block) => (block === 'namesake' ? 'suspected_duplicate' : block)),
    deactivated_by: blocksOn(user),
    deactivated_with: user.deactivated_with,
    erased_at: isoTime(user.erased_at),
    ...describeRoles(access),
    role_source: (access.holdings.find(({ scope }) => scope === null) ?? access.holdings[0])?.source.type ?? null,
    override: override ? { ...override, beneath } : null,
    invite:
      invite && inviteEnd !== null
        ? {
            role: invite.role,
            scopes: invite.scopes,
            author: invite.author,
            expires_at: isoTime(inviteEnd),
            expired: inviteEnd <= now,
          }
        : null,
    directory: account ? directoryIdOf(account.directory) : null,
    external_id: account?.external_id ?? null,
    mfa_enabled: user.mfa_enrolled,
    last_sign_in_at: isoTime(user.last_sign_in_at),
    created_at: isoTime(user.created_at),
  };
}

export const personView = userView.pick({ id: true, email: true, name: true, status: true });

export function describePerson({
  user: { id, email, name, status },
}: Pick<Person, 'user'>): z.output<typeof personView> {
  return { id, email, name, status };
}

export const userFilterSchema = z.strictObject({
  email: z.string().max(254).optional().describe('The whole address, in any case'),
  search: z.string().max(254).optional().describe('Part of a name or an address'),
  status: userView.shape.status.optional(),
  role: identifier.optional().describe('Holds this very role, or is invited to it. With `scope`, in that scope'),
  scope: identifier.optional().describe('Has a role of their own in this scope, or is invited to one'),
});
export type UserFilter = z.output<typeof userFilterSchema>;

/**
 * Pages through the people for whom `pick` returns an item. Roles are not stored, so a filter on them cannot be a
 * query: this scans everyone in `batches`.
 */
export async function pageMatching<Item>(
  batches: AsyncIterable<readonly Person[]>,
  { limit, cursor = '' }: PageRequest,
  pick: (person: Person) => Item | null,
): Promise<Page<Item>> {
  const items: Item[] = [];
  let total = 0;
  let lastId = '';
  let more = false;
  for await (const people of batches) {
    for (const person of people) {
      const item = pick(person);
      if (item === null) continue;
      total++;
      if (person.user.id <= cursor) continue;
      more = items.length === limit;
      if (more) continue;
      items.push(item);
      lastId = person.user.id;
    }
  }
  return { items, total, next_cursor: more ? lastId : null };
}

/**
 * The filter's scope or role, if no rule, default role or role attribute can give it. Only users whose own override,
 * invite or assignments name it can then match, so there is no need to scan everyone.
 */
function onlyGivenDirectly(policy: Policy, { role, scope }: UserFilter): ['role' | 'scope', string] | null {
  if (scope !== undefined && !policy.rules.some((rule) => rule.scope === scope)) return ['scope', scope];
  const given = [
    policy.defaultRole,
    ...policy.rules.map((rule) => rule.role),
    ...[...policy.connections.values()].flat(),
  ];
  return role !== undefined && !given.includes(role) ? ['role', role] : null;
}

async function* candidates(
  db: Reader,
  policy: Policy,
  where: Where<UserRow>,
  filter: UserFilter,
): AsyncGenerator<Person[]> {
  const name = onlyGivenDirectly(policy, filter);
  async function* named(ids: readonly string[]): AsyncGenerator<Person[]> {
    for (const id of chunks(ids, PEOPLE_PER_READ))
      yield await withFacts(db, await db.list(users, { ...where, id }, { orderBy: ['id'] }));
  }
  yield* name ? timeSliced(named(await usersNaming(db, ...name))) : scanPeople(db, where);
}

export async function listPeople(
  db: Reader,
  policy: Policy,
  { email, search, status, role, scope }: UserFilter,
  request: PageRequest,
): Promise<Page<Person>> {
  const where = {
    ...(email !== undefined && { email_key: fold(email) }),
    ...(search !== undefined && { search_key: { contains: fold(search) } }),
    ...(status !== undefined && { status }),
  };
  if (role === undefined && scope === undefined) {
    const page = await db.page(users, where, 'id', request);
    return { ...page, items: await withFacts(db, page.items) };
  }
  const now = Date.now();
  const matches = (held: ScopedRole): boolean =>
    (role ?? held.role) === held.role && (scope ?? held.scope) === held.scope;
  return pageMatching(candidates(db, policy, where, { role, scope }), request, (person) =>
    currentOrInvitedRoles(policy, person, now).some(matches) ? person : null,
  );
}

/** The roles that a user holds or, while only invited, will hold on accepting. Highest first. */
export function currentOrInvitedRoles(policy: Policy, { user, facts }: Person, now: number): readonly Holding[] {
  const { invite } = user;
  if (user.status !== 'invited' || !invite || !facts.invite) return resolveAccess(policy, facts, now).holdings;
  const { override, memberships } = accessGivenBy(invite, now);
  const assignments = [...facts.assignments, ...memberships.map((membership) => ({ id: '', ...membership }))];
  return resolveAccess(policy, { ...facts, override, assignments, active: true }, now).holdings;
}
