// Random policies and facts, judged by the guard and then by what checks would answer.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { permissionsIn } from '../../../src/access/decide.js';
import { whyCannotAffectUser, whyCannotChangePolicy, whyCannotChangeUser } from '../../../src/access/guard.js';
import { resolveAccess } from '../../../src/access/resolve.js';
import { compileCatalog } from '../../../src/access/roles.js';
import { shippedRoleSet } from '../../../src/tenants/policy/role-sets.js';

const SET = shippedRoleSet('ladder');
const SCOPES = ['red', 'blue'];
const [NOW, EXPIRY, LATER] = [0, 10, 20];
const RUNS = { seed: 7, numRuns: 3000 };

const role = fc.constantFrom('admin', 'policy_author', 'analyst', 'viewer', 'custom');
const scope = fc.constantFrom(null, ...SCOPES);
const expires_at = fc.constantFrom(null, EXPIRY);
const group = fc.constantFrom('a', 'b');
const keys = fc.subarray(['policies:write', 'annotations:write', 'agents:read', 'users:manage']);
const few = (item) => fc.array(item, { maxLength: 2 });
const withId = (each) => ({ ...each, id: JSON.stringify(each) });
const offer = { role, scopes: fc.option(fc.subarray(SCOPES), { freq: 2 }) };

const policyParts = {
  custom: fc.record({ permissions: keys, inherits: fc.subarray(['analyst', 'viewer']) }),
  rules: few(fc.record({ match: fc.record({ group }), role, scope, connection: fc.constant(null) }).map(withId)),
  defaultRole: fc.option(role),
  scopes: fc.constantFrom(SCOPES, SCOPES, ['red']),
};
const toPolicy = ({ custom, scopes, ...rest }) => ({
  ...compileCatalog(SET, [{ id: 'custom', name: '', description: '', own_permissions: [], scopable: true, ...custom }]),
  ...rest,
  scopes: new Set(scopes),
  connections: new Map([['sso', []]]),
  directoryConnections: new Map(),
  environments: new Set(),
});

const writable = {
  active: fc.boolean(),
  override: fc.option(fc.record({ ...offer, expires_at }), { freq: 2 }),
  invite: fc.option(fc.record(offer), { freq: 2 }),
  assignments: few(fc.record({ role, scope, expires_at }).map(withId)),
  grants: few(fc.record({ permissions: keys, scope, expires_at }).map(withId)),
};
const facts = fc.record({
  ...writable,
  guest: fc.boolean(),
  provedDomain: fc.constant(null),
  accounts: fc.constant([]),
  memberships: fc.constant([]),
  claims: few(group).map((names) => [
    { connection: 'sso', roles: [], attributes: {}, groups: names.map((name) => ({ name, directoryGroups: [] })) },
  ]),
});
const oneOf = (parts) => fc.oneof(...Object.entries(parts).map(([key, value]) => fc.record({ [key]: value })));
const actorAccess = fc.array(fc.record({ role, scope }), { minLength: 1, maxLength: 2 });

function authorityOf(policy, roles) {
  const holder = { active: true, override: { role: '', scopes: [], expires_at: null }, grants: [] };
  const assignments = roles.map((each) => ({ ...each, expires_at: null }));
  return { policy, entitlementSets: [resolveAccess(policy, { ...holder, assignments }, NOW)] };
}

/** "place permission", for all that roles and grants give. */
function abilities(policy, access) {
  return [null, ...policy.scopes].flatMap((place) => {
    const granted = access.grants
      .filter((grant) => (grant.scope ?? place) === place)
      .flatMap((grant) => grant.permissions);
    return [...permissionsIn(policy, access, place).full, ...granted].map((key) => `${place} ${key}`);
  });
}

/** What differs now, after the expiries, once reactivated, and once an invite is accepted. */
function movedBeyond(authority, before, after) {
  const futures = (each) => [
    each,
    { ...each, active: true },
    { ...each, active: true, override: each.invite && { ...each.invite, expires_at: null } },
  ];
  const views = ({ policy, facts: each }) =>
    futures(each).flatMap((future) =>
      [NOW, LATER].map((time) => abilities(policy, resolveAccess(policy, future, time))),
    );
  const [was, is] = [views(before), views(after)];
  const held = abilities(authority.policy, authority.entitlementSets[0]);
  const inBoth = (each) =>
    ['null', ...SCOPES.filter((id) => before.policy.scopes.has(id) && after.policy.scopes.has(id))].includes(
      each.split(' ')[0],
    );
  return was
    .flatMap((old, index) => [
      ...old.filter((each) => !is[index].includes(each)),
      ...is[index].filter((each) => !old.includes(each)),
    ])
    .filter((each) => inBoth(each) && !held.includes(each));
}

test('a write to a user that the guard allows moves nothing that the actor lacks', () => {
  let allowed = 0;
  const { assignments, grants } = writable;
  const write = fc.oneof(
    fc.tuple(fc.constant('account'), oneOf(writable)),
    fc.tuple(fc.record({ scope }), oneOf({ assignments, grants })),
  );
  fc.assert(
    fc.property(fc.record(policyParts), actorAccess, facts, write, (parts, actor, before, [extent, changes]) => {
      const policy = toPolicy(parts);
      const authority = authorityOf(policy, actor);
      const after = { ...before, ...changes };
      if (whyCannotChangeUser(authority, extent, before, after, NOW) !== null) return;
      allowed++;
      expect(movedBeyond(authority, { policy, facts: before }, { policy, facts: after })).toEqual([]);
    }),
    RUNS,
  );
  expect(allowed).toBeGreaterThan(300);
});

test('a change of policy that the guard allows moves nothing that the actor lacks', () => {
  let allowed = 0;
  fc.assert(
    fc.property(fc.record(policyParts), oneOf(policyParts), actorAccess, facts, (parts, changes, actor, each) => {
      const [policy, after] = [toPolicy(parts), toPolicy({ ...parts, ...changes })];
      const authority = authorityOf(policy, actor);
      if ((whyCannotChangePolicy(authority, after) ?? whyCannotAffectUser(authority, after, each, NOW)) !== null)
        return;
      allowed++;
      expect(movedBeyond(authority, { policy, facts: each }, { policy: after, facts: each })).toEqual([]);
    }),
    RUNS,
  );
  expect(allowed).toBeGreaterThan(300);
});

test('the owner is refused nothing', () => {
  fc.assert(
    fc.property(fc.record(policyParts), fc.record(policyParts), facts, facts, (parts, next, before, after) => {
      const authority = authorityOf(toPolicy(parts), [{ role: 'admin', scope: null }]);
      expect(whyCannotChangeUser(authority, 'account', before, after, NOW)).toBeNull();
      expect(whyCannotChangePolicy(authority, toPolicy(next))).toBeNull();
      expect(whyCannotAffectUser(authority, toPolicy(next), before, NOW)).toBeNull();
    }),
    { ...RUNS, numRuns: 300 },
  );
});
