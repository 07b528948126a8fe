// Each row gives a mark for each role, in order: Y allowed, - refused, o only on one's own resources.
import { describe, expect, test } from 'vitest';
import { useWorld } from '../../../support/world.js';
import { ok, person, refused, staffed } from '../../admin/support.js';

const MATRICES = {
  ladder: {
    roles: 'admin policy_author analyst viewer',
    YYYY: 'dashboards:read audit:read agents:read policies:read',
    'YYY-': 'escalations:acknowledge quarantine:release annotations:write',
    'YY--': 'policies:write inbound_rules:write dlp_patterns:write',
    'Y---': 'users:manage users:read billing:manage credentials:rotate deployment:manage audit:export',
  },
  projects: {
    roles: 'owner project_owner admin operator viewer',
    YYYYY: 'tasks:read events:read schedules:read agents:read',
    'YYYY-': 'tasks:retry tasks:cancel tasks:bulk_retry queues:purge',
    'YYY--': 'tokens:manage users:manage users:read mail:configure schedules:pause',
    'YY---': 'billing:manage project:configure project:delete scopes:manage',
  },
  duties: {
    roles: 'admin developer reviewer auditor',
    YYYY: 'activity:read agents:read policies:read inbound_routes:read',
    'YY-Y': 'tools:read',
    'YY--': 'policies:write tools:write',
    'Yo--': 'api_keys:read api_keys:write',
    'Y-YY': 'approvals:read incidents:read',
    'Y-Y-': 'approvals:decide incidents:write',
    'Y--Y': 'audit:read audit:export evidence:export',
    'Y---': `users:manage users:read billing:manage retention:manage tool_credentials:read tool_credentials:rotate
      inbound_routes:write activity:read_sensitive alerts:manage integrations:manage`,
  },
  environments: {
    roles: 'owner manager member viewer',
    YYYY: `agents:read agent_permissions:read agent_destinations:read policies:read simulations:read approvals:read
      tools:read injections:read delegations:read dlp_events:read threats:read credentials:read insights:read audit:read
      reports:download environments:read`,
    'YYY-': 'simulations:run false_positives:mark threats:submit reports:generate users:read',
    'YY--': `agents:create agents:update agents:delete agent_permissions:write agent_destinations:write policies:create
      policies:update policies:delete approvals:approve approvals:deny tools:create tools:update tools:delete
      threats:configure credentials:create credentials:update credentials:delete credential_grants:create
      credential_grants:revoke leases:revoke reports:share keys:manage`,
    'Y---': 'users:manage scopes:manage sso:manage billing:read billing:manage tenant:manage',
  },
  catalog: {
    roles: 'tenant_owner security_admin policy_manager approver auditor user',
    'Y-----': 'users:manage roles:manage sso:manage manage_billing',
    'YY----': 'manage_provider_connections edit_provider_trust review_incidents audit:read_sensitive',
    'YYY---': 'edit_enforcement_matrix edit_policy_mode edit_classification_rules edit_redaction_rules',
    'YYY-Y-': 'view_policy_audit',
    'YY-Y--': 'view_exception_requests approve_exceptions deny_exceptions',
    'YY---Y': 'request_exceptions audit:read_own',
    'YY--Y-': 'audit:read audit:export',
    'YYYYY-': 'view_dashboard',
    'Y----Y': 'use_gateway',
  },
};
const RESERVED_FOR_OWNERS = `users:read users:manage roles:manage scopes:manage sso:manage keys:manage apps:manage
  tenant:manage audit:read audit:read_own audit:read_sensitive audit:export`;
const words = (text) => text.trim().split(/\s+/);

const world = useWorld(
  Object.fromEntries(Object.entries(MATRICES).map(([set, { roles }]) => [set, staffed(set, words(roles).at(-1))])),
);

describe.each(Object.entries(MATRICES))('%s', (set, { roles, ...rows }) => {
  const tenant = world[set];
  const ids = words(roles);
  // Rolegate's own permissions are the owner's alone, unless a row says otherwise.
  const expected = Object.fromEntries(
    [['Y'.padEnd(ids.length, '-'), RESERVED_FOR_OWNERS], ...Object.entries(rows)].flatMap(([marks, keys]) =>
      words(keys).map((key) => [key, marks]),
    ),
  );

  test('has these roles and permissions, and no others', async () => {
    expect((await ok(tenant.admin.get('/roles'))).map(({ id }) => id)).toEqual(ids);
    const catalogue = await ok(tenant.admin.get('/permissions'));
    expect(catalogue.map(({ key }) => key).sort()).toEqual(Object.keys(expected).sort());
    const categories = catalogue.map(({ category }) => category);
    expect(categories.filter((each, index) => each !== categories[index - 1])).toEqual([...new Set(categories)]);
  });

  test.each(ids.map((id, column) => [id, column]))('%s passes just the checks in its column', async (role, column) => {
    const { id, session } = await person(tenant, role, role);
    const markOf = async (permission) => {
      if ((await tenant.check(session, { permission, owner: 'someone-else' })).allowed) return 'Y';
      return (await tenant.check(session, { permission, owner: id })).allowed ? 'o' : '-';
    };
    const found = await Promise.all(Object.keys(expected).map(async (key) => [key, await markOf(key)]));
    expect(found).toEqual(Object.entries(expected).map(([key, marks]) => [key, marks[column]]));

    const isLadder = !['duties', 'catalog'].includes(set);
    for (const [other, asked] of ids.entries()) {
      const passes = column === 0 || column === other || (isLadder && column < other);
      expect((await tenant.check(session, { role: asked })).allowed, asked).toBe(passes);
    }
  });
});

test('the default role of each set', async () => {
  const defaults = await Promise.all(Object.keys(MATRICES).map((set) => world[set].signIn('newcomer')));
  expect(defaults.map(({ role }) => role)).toEqual(['viewer', undefined, undefined, 'viewer', 'user']);
});

test('in environments, only managers and members can be scoped', async () => {
  const { environments } = world;
  await ok(environments.admin.post('/scopes', { id: 'staging', kind: 'environment' }));
  const { id } = await person(environments, 'scoped', 'manager', ['staging']);
  for (const role of ['owner', 'viewer']) {
    const detail = `role: the role "${role}" applies to the whole tenant and cannot be scoped`;
    await refused(
      environments.admin.patch(`/users/${id}`, { role, scopes: ['staging'] }),
      400,
      'invalid_request',
      detail,
    );
  }
});
