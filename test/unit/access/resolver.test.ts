import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decide } from '../../../src/access/decide.js';
import { fold } from '../../../src/access/fold.js';
import { resolveAccess } from '../../../src/access/resolve.js';
import { compileCatalog } from '../../../src/access/roles.js';
import { shippedRoleSet } from '../../../src/tenants/policy/role-sets.js';

const LADDER = ['admin', 'policy_author', 'analyst', 'viewer'];
const GROUPS = ['A', 'B', 'C'];
const catalog = compileCatalog(shippedRoleSet('ladder'), []);

const role = fc.constantFrom(...LADDER);
const scope = fc.constantFrom(null, 'one', 'two');
const time = fc.integer({ min: 0, max: 10 });
const expires_at = fc.option(time);
const few = (arbitrary) => fc.array(arbitrary, { maxLength: 3 });
const match = fc.oneof(fc.record({ group: fc.constantFrom(...GROUPS) }), fc.constant({ domain: 'acme.example' }));

const policies = fc
  .record({
    defaultRole: fc.option(role),
    rules: few(fc.record({ match, role, scope, connection: fc.constantFrom(null, 'sso', 'other') })),
  })
  .map((policy) => ({
    ...catalog,
    ...policy,
    scopes: new Set(['one', 'two']),
    connections: new Map([['sso', []]]),
    directoryConnections: new Map(),
    environments: new Set(),
  }));

const directoryGroup = (name) => ({ id: `id-${name}`, name, externalId: null, directory: 'd' });
// Of the claimed names, only A names a directory group.
const claimedGroup = (name) => ({
  name: name.toLowerCase(),
  directoryGroups: name === 'A' ? [directoryGroup('A')] : [],
});
const parts = fc.record({
  active: fc.boolean(),
  guest: fc.boolean(),
  provedDomain: fc.constantFrom(null, 'acme.example', 'other.example'),
  invite: fc.option(fc.record({ role, scopes: fc.constant(null) })),
  override: fc.option(fc.record({ role, scopes: fc.option(fc.subarray(['one', 'two'])), expires_at }), { freq: 2 }),
  pushed: fc.option(fc.subarray(GROUPS), { freq: 2 }),
  claims: fc
    .subarray(GROUPS)
    .map((names) => [{ connection: 'sso', roles: [], attributes: {}, groups: names.map(claimedGroup) }]),
  assignments: few(fc.record({ role, scope, expires_at })),
  grants: few(
    fc.record({
      resource_type: fc.constant('doc'),
      resource_id: fc.constant('1'),
      permissions: fc.constant(['billing:manage']),
      scope,
      expires_at,
    }),
  ),
});
const allFacts = parts.map(({ pushed, ...facts }) => ({
  ...facts,
  accounts: pushed ? [{ directory: 'd', domain: null, roles: [], attributes: {} }] : [],
  memberships: (pushed ?? []).map((name) => ({ group: directoryGroup(name), through: [] })),
}));

const holdsAlways = (check) => fc.assert(fc.property(policies, allFacts, time, check), { seed: 41, numRuns: 1000 });
const keys = (roles) => [...new Set(roles.map((held) => `${held.role} ${held.scope}`))].sort();
const held = (policy, facts, now) => keys(resolveAccess(policy, facts, now).holdings);

/** The rules of docs/roles.md, written the plainest way. */
function reference(policy, facts, now) {
  if (!facts.active) return [];
  const live = (fact) => fact && (fact.expires_at === null || fact.expires_at > now);
  const claimed = facts.claims[0].groups
    .map(({ name }) => name.toUpperCase())
    .filter((name) => !(facts.accounts.length > 0 && name === 'A'));
  const pushed = facts.memberships.map(({ group }) => group.name);
  const matched = policy.rules.filter(({ match, connection }) => {
    if (connection === 'other') return false;
    return match.domain
      ? match.domain === facts.provedDomain
      : claimed.includes(match.group) || (connection === null && pushed.includes(match.group));
  });
  let base = matched;
  if (matched.length === 0 && policy.defaultRole && !facts.guest) base = [{ role: policy.defaultRole, scope: null }];
  if (live(facts.override))
    base = (facts.override.scopes ?? [null]).map((each) => ({ role: facts.override.role, scope: each }));
  return [...base, ...facts.assignments.filter(live)].filter((each) => each.role !== 'admin' || each.scope === null);
}

test('the resolver agrees with a plain reading of the rules', () => {
  holdsAlways((policy, facts, now) => {
    expect(held(policy, facts, now)).toEqual(keys(reference(policy, facts, now)));
  });
});

test('the order of rules changes nothing', () => {
  holdsAlways((policy, facts, now) => {
    expect(held({ ...policy, rules: policy.rules.toReversed() }, facts, now)).toEqual(held(policy, facts, now));
  });
});

test('an answer holds until validUntil, so caching it is safe', () => {
  holdsAlways((policy, facts, now) => {
    const access = resolveAccess(policy, facts, now);
    expect(access.validUntil).toBeGreaterThan(now);
    expect(resolveAccess(policy, facts, Math.min(access.validUntil - 1, 99))).toEqual(access);
  });
});

test('a role check passes exactly for that rung or a higher one, held tenant-wide or in the scope asked about', () => {
  holdsAlways((policy, facts, now) => {
    const subject = { id: 'u', provedEmail: null, access: resolveAccess(policy, facts, now) };
    for (const [rung, asked] of LADDER.entries()) {
      for (const where of [undefined, 'one']) {
        const expected = reference(policy, facts, now).some(
          (each) => LADDER.indexOf(each.role) <= rung && [null, where].includes(each.scope),
        );
        expect(decide(policy, subject, { role: asked, scope: where }).allowed).toBe(expected);
      }
    }
  });
});

test('a grant opens only its own resource, and a scoped one only while the user has a role there', () => {
  holdsAlways((policy, facts, now) => {
    const roles = reference(policy, facts, now);
    const subject = { id: 'u', provedEmail: null, access: resolveAccess(policy, facts, now) };
    const allowed = (id) =>
      decide(policy, subject, { permission: 'billing:manage', scope: 'one', resource: { type: 'doc', id } }).allowed;
    const isAdmin = roles.some((each) => each.role === 'admin');
    const usable = (grant) =>
      (grant.expires_at ?? 99) > now &&
      (grant.scope === null || (grant.scope === 'one' && roles.some((each) => each.scope !== 'two')));
    expect([allowed('1'), allowed('2')]).toEqual([isAdmin || (facts.active && facts.grants.some(usable)), isAdmin]);
  });
});

test('folding ignores case and nothing else', () => {
  expect(['ÅNGSTRÖM', 'ΟΔΟΣ', 'οδος'].map(fold)).toEqual(['ångström', 'οδοσ', 'οδοσ']);
  for (const [left, right] of [
    ['\u212Aim', 'kim'],
    ['İ', 'i'],
    ['josé', 'jose'],
    ['a ', 'a'],
  ])
    expect(fold(left)).not.toBe(fold(right));
  fc.assert(
    fc.property(
      fc.string({ unit: 'binary' }),
      (text) => fold(fold(text)) === fold(text) && fold(text).length === text.length,
    ),
    { seed: 1 },
  );
});
