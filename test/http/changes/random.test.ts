// Random admin actions, expiries and deactivations, through the use-cases on a real database. Only the clock is ours.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { decide, highestRole } from '../../../dist/access/decide.js';
import { resolveAccess } from '../../../dist/access/resolve.js';
import { authorityOf, OPERATOR } from '../../../dist/changes/actor.js';
import { loadPerson } from '../../../dist/changes/facts.js';
import { closeServices, openServices } from '../../../dist/changes/services.js';
import { loadConfig } from '../../../dist/config/load.js';
import { createAssignment } from '../../../dist/people/roles/assignments.js';
import { describeChangedUser } from '../../../dist/people/roles/demotion.js';
import { announceExpiries } from '../../../dist/people/roles/expiries.js';
import { findInvite } from '../../../dist/people/invites/acceptance.js';
import { inviteUser } from '../../../dist/people/invites/invites.js';
import { onboardTenant } from '../../../dist/people/onboarding/onboarding.js';
import { changeUser } from '../../../dist/people/roles/overrides.js';
import { signIn } from '../../../dist/people/sign-in/sign-in.js';
import { loadPrincipals } from '../../../dist/people/sessions/principals.js';
import { newToken, sha256 } from '../../../dist/platform/crypto/crypto.js';
import { AppError } from '../../../dist/platform/errors.js';
import { createLog } from '../../../dist/platform/log.js';
import { connectionSchema } from '../../../dist/tenants/connections/connection-schema.js';
import { createConnection } from '../../../dist/tenants/connections/connections.js';
import { createKey } from '../../../dist/tenants/keys/issued-keys.js';
import { createRule, deleteRule } from '../../../dist/tenants/policy/rules.js';
import { updateSettings } from '../../../dist/tenants/settings.js';
import { createSetupLink } from '../../../dist/tenants/setup-links/setup-links.js';
import { createBackend } from '../../support/backends.js';

const ROLES = ['admin', 'policy_author', 'analyst', 'viewer'];
const PEOPLE = [0, 1, 2, 3];
const MINUTE = 60_000;
/** Expiries fall on tens of minutes, so these lie between them. */
const AHEAD = [0, 15, 25, 35, 1000].map((minutes) => minutes * MINUTE);
const rankOf = (role) => (role === null ? ROLES.length : ROLES.indexOf(role));

const folder = mkdtempSync(join(tmpdir(), 'rolegate-test-'));
let [services, database, tenants, now] = [null, null, 0, Date.now()];

beforeAll(async () => {
  database = await createBackend(folder);
  writeFileSync(join(folder, 'rolegate.yaml'), JSON.stringify({ tenants: [], ...database.settings }));
  services = await openServices(loadConfig(join(folder, 'rolegate.yaml'), {}).settings, createLog('silent'));
  vi.spyOn(Date, 'now').mockImplementation(() => now);
});
afterAll(async () => {
  vi.restoreAllMocks();
  await closeServices(services);
  await database.drop();
  rmSync(folder, { recursive: true, force: true });
});

const unlessRefused = (pending) =>
  pending.catch((error) => {
    if (!(error instanceof AppError) || error.status >= 500) throw error;
    return null;
  });

/** Person 0 is an owner for good, and person 1 for half an hour. Person N is in the group gN. */
async function newCompany() {
  const slug = `t${++tenants}`;
  await onboardTenant({ services, actor: OPERATOR }, { slug, role_set: 'ladder', create_admin_key: false });
  const tenantId = (await services.policies.bySlug(slug)).tenant.id;
  const as = (actor) => ({ services, tenantId, actor });
  const provider = { id: 'sso', protocol: 'oidc', issuer: 'https://idp.invalid', client_id: 'c', client_secret: 's' };
  await createConnection(as(OPERATOR), connectionSchema.parse(provider));
  const company = {
    as,
    db: services.store.read(tenantId),
    policy: () => services.policies.current(tenantId),
    people: [],
    held: [],
  };
  for (const index of PEOPLE) await enter(company, index);
  await changeUser(as(OPERATOR), company.people[0].id, { role: 'admin' });
  await changeUser(as(OPERATOR), company.people[1].id, { role: 'admin', expires_at: Date.now() + 30 * MINUTE });
  return company;
}

async function enter(company, index) {
  const identity = {
    ...{ subject: `s${index}`, issuerHash: 'i', externalIds: [`s${index}`], email: `p${index}@corp.example` },
    ...{ emailUnverified: false, incomplete: false, userName: null, name: null, mfa: false, authenticatedAt: null },
    ...{ groups: [`g${index}`], roles: [], attributes: {} },
  };
  const ticket = { cookie_key: sha256(newToken()), console_hash: sha256(newToken()) };
  const caller = company.as({ type: 'connection', id: 'sso', label: 'sso' });
  const { user, session } = await signIn(caller, { connectionId: 'sso', identity, inviteHash: null }, ticket);
  const actor = { type: 'user', id: user.id, label: user.email, sessionId: session.id };
  company.people[index] = { id: user.id, actor, cookieKey: ticket.cookie_key, key: company.people[index]?.key };
  company.held.push({
    owner: index,
    works: async () => (await loadPrincipals(services, [ticket.cookie_key])).length > 0,
  });
}

/** Each person's rank now and at each time ahead, as if they were active. */
async function outlook({ db, policy, people }) {
  const current = await policy();
  const ranks = [];
  for (const { id } of people) {
    const facts = { ...(await loadPerson(db, id)).facts, active: true };
    ranks.push(AHEAD.map((ahead) => rankOf(highestRole(resolveAccess(current, facts, Date.now() + ahead), null))));
  }
  return ranks;
}

const worksFor = (company, actor) => async () =>
  (await unlessRefused(authorityOf(company.db, await company.policy(), actor, Date.now()))) !== null;
const endOf = (minutes) => minutes && Date.now() + minutes * MINUTE;

async function expectReplyToHold(company, target, reply) {
  const [visitor] = await loadPrincipals(services, [company.people[target].cookieKey]);
  if (!visitor) return;
  expect(ROLES.find((role) => decide(visitor.policy, visitor, { role }).allowed) ?? null).toBe(reply.role);
  if (reply.override) expect(reply.still_held.holdings[0]?.role ?? reply.override.role).toBe(reply.role);
}

const ACTIONS = {
  async override(company, caller, { target, role, minutes, flag }) {
    const changes = { role, expires_at: endOf(minutes), replace_assignments: flag };
    const person = await changeUser(caller, company.people[target].id, changes);
    await expectReplyToHold(company, target, describeChangedUser(await company.policy(), person));
  },
  async clear(company, caller, { target }) {
    const person = await changeUser(caller, company.people[target].id, { role: null });
    await expectReplyToHold(company, target, describeChangedUser(await company.policy(), person));
  },
  assign: ({ people }, caller, { target, role, minutes }) =>
    createAssignment(caller, people[target].id, { role, expires_at: endOf(minutes) }),
  rule: (_company, caller, { target, role }) => createRule(caller, { group: `g${target}`, role }),
  dropRule: async ({ policy }, caller) => deleteRule(caller, (await policy()).rules[0]?.id ?? 'none'),
  defaultRole: (_company, caller, { role }) => updateSettings(caller, { default_role: role }),
  async deactivate(company, caller, { target }) {
    await changeUser(caller, company.people[target].id, { status: 'deactivated' });
    for (const thing of company.held) thing.ended ||= thing.owner === target;
  },
  async reactivate(company, caller, { target }) {
    await changeUser(caller, company.people[target].id, { status: 'active' });
    await enter(company, target);
  },
  async key(company, caller, { by, role }) {
    const actor = { type: 'key', id: (await createKey(caller, { name: 'Key', role })).id, label: 'Key' };
    company.people[by].key = actor;
    company.held.push({ owner: by, works: worksFor(company, actor) });
  },
  async invite(company, caller, { by, role }) {
    const { url } = await inviteUser(caller, { email: `guest${company.held.length}@home.example`, role });
    const token = new URL(url).searchParams.get('token');
    company.held.push({ owner: by, works: async () => (await unlessRefused(findInvite(services, token))) !== null });
  },
  async setupLink(company, caller, { by }) {
    const { link } = await createSetupLink(caller, { name: 'IT' });
    company.held.push({ owner: by, works: worksFor(company, { type: 'setup_link', id: link.id, label: 'IT' }) });
  },
};

const person = fc.constantFrom(...PEOPLE);
const step = fc.record({
  name: fc.constantFrom(...Object.keys(ACTIONS), 'override', 'reactivate', 'wait'),
  by: fc.constantFrom(0, 0, 1, 1, 1, 2),
  byKey: fc.boolean(),
  target: person,
  role: fc.constantFrom('admin', ...ROLES),
  minutes: fc.constantFrom(null, 10, 20, 30),
  flag: fc.boolean(),
});

function expectNoUndueGain({ name, by, target, role, minutes }, before, after, replacedRole) {
  for (const index of PEOPLE) {
    AHEAD.forEach((ahead, time) => {
      if (after[index][time] >= before[index][time]) return;
      expect(after[index][time], 'more than the actor holds').toBeGreaterThanOrEqual(before[by][0]);
      expect(index, 'the actor gained').not.toBe(by);
      // Only giving the present override an end uncovers what it hid.
      const outlastsGift = ['override', 'assign'].includes(name) && minutes !== null && ahead > minutes * MINUTE;
      if (outlastsGift && index === target) expect(replacedRole, 'longer than was given').toBe(role);
    });
  }
}

async function play(company, action, done) {
  const { name, by, byKey, target, flag } = action;
  const before = await outlook(company);
  if (name === 'wait') {
    now += 10 * MINUTE;
    const waited = await outlook(company);
    if (flag) await announceExpiries(services, new AbortController().signal);
    expect(await outlook(company)).toEqual(waited);
  } else {
    const { actor, key } = company.people[by];
    const { override } = describeChangedUser(
      await company.policy(),
      await loadPerson(company.db, company.people[target].id),
    );
    const acting = ACTIONS[name](company, company.as((byKey && key) || actor), action).then(() => true);
    const succeeded = await unlessRefused(acting);
    const after = await outlook(company);
    if (succeeded) done.set(name, (done.get(name) ?? 0) + 1);
    if (succeeded) expectNoUndueGain(action, before, after, override?.role);
    else if (name !== 'reactivate') expect(after).toEqual(before);
  }
  // Whatever has stopped working once, for any reason, never works again.
  for (const thing of company.held) {
    const works = await thing.works();
    expect(works && thing.ended, 'something that had ended works').toBeFalsy();
    thing.ended = !works;
  }
}

test('nobody gets more or longer than they were given, nothing outlives its maker, and replies agree with checks', async () => {
  const done = new Map();
  const story = fc.asyncProperty(fc.array(step, { minLength: 25, maxLength: 25 }), async (actions) => {
    const company = await newCompany();
    for (const action of actions) await play(company, action, done);
  });
  await fc.assert(story, {
    seed: Number(process.env.TEST_SEED ?? 14),
    numRuns: Number(process.env.TEST_RUNS ?? 20),
    endOnFailure: true,
  });
  expect([...done.keys()].sort()).toEqual(Object.keys(ACTIONS).sort());
}, 600_000);
