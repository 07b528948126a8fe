// Sessions and claims rest on their connection, and rules on their scope and domain.
import { afterAll, describe, expect, test } from 'vitest';
import { enterPassword, localUser } from '../../support/accounts.js';
import { startDnsServer } from '../../support/dns-server.js';
import { startSamlProvider } from '../../support/saml-provider.js';
import { useWorld } from '../../support/world.js';
import { events, inSeconds, ok } from '../admin/support.js';
import { HOUR, readUser, signedIn } from './support.js';

const [idp, dns] = [await startSamlProvider(), await startDnsServer()];
afterAll(() => Promise.all([idp.stop(), dns.stop()]));
const TENANTS = {
  acme: (provider) => ({
    connections: [provider.connection(), provider.connection('second'), idp.connection('saml')],
    break_glass: ['glass@acme.example'],
  }),
  globex: {
    domains: ['globex.example', 'moving.example'],
    scopes: [{ id: 'web' }],
    rules: [
      { group: 'Admins', role: 'admin' },
      { domain: 'moving.example', role: 'policy_author' },
    ],
  },
  initech: {},
};
const world = useWorld(TENANTS, { config: { dns_servers: [dns.address] } });
const { acme, globex, initech } = world;
const roleOf = async ({ session }, tenant = acme) => (await tenant.session(session)).role;
const ADMIN = { groups: ['Admins'] };
let count = 0;

describe('a claim', () => {
  test.each([
    ['has ended', (first) => acme.admin.delete(`/users/${first.id}/sessions`)],
    ['has run out', ({ id }) => world.gateway.sql('UPDATE sessions SET expires_at = 1 WHERE user_id = ?', [id])],
    ['is replaced in the same browser', ({ browser }) => ({ browser })],
  ])('ends at a sign-in through another connection, if its session %s', async (_name, end) => {
    const first = await acme.signIn(`claimant${++count}`, ADMIN);
    const { browser } = await end(first);
    const second = await acme.signIn(first.email, {}, { connection: 'second', ...(browser && { browser }) });
    expect(second).toMatchObject({ id: first.id, role: 'viewer' });
    expect((await events(acme, { event_type: 'user.role_changed', target: first.id }))[0].data.new_role).toBe('viewer');
    expect((await acme.signIn(first.email, ADMIN)).role).toBe('admin');
  });

  test('stays while a session of its own connection lives', async () => {
    const first = await acme.signIn('two-tabs', ADMIN);
    expect((await acme.signIn('two-tabs', {}, { connection: 'second' })).role).toBe('admin');
    expect(await roleOf(first)).toBe('admin');
  });

  test.each([
    ['recent', 29, 'admin'],
    ['old', 31, 'viewer'],
    ['glass', 31, 'admin'],
  ])('at a sign-in with a password: %s, %i days', async (name, days, role) => {
    const user = await localUser(world, acme, name);
    await world.gateway.sql('UPDATE users SET email_proved = 1 WHERE id = ?', [user.id]);
    await ok(acme.admin.patch(`/users/${user.id}`, { role: null }));
    await acme.signIn(name, ADMIN);
    await world.gateway.sql('UPDATE identities SET last_sign_in_at = ? WHERE user_id = ?', [
      Date.now() - days * 24 * HOUR * 1000,
      user.id,
    ]);
    await enterPassword(world.gateway, 'acme', user.email);
    expect((await readUser(acme, user)).role).toBe(role);
  });
});

describe('a session', () => {
  async function connectionWith(settings) {
    const id = `changing${++count}`;
    await ok(acme.admin.post('/connections', world.provider.connection(id, settings)));
    return {
      signIn: (who, claims = {}) => acme.signIn(who, claims, { connection: id }),
      change: (next) => ok(acme.admin.put(`/connections/${id}`, world.provider.connection(id, next))),
    };
  }

  test.each([[['acme.example', 'partner.example']], [[]]])(
    'ends for good when allowed_domains is narrowed from %j',
    async (allowed_domains) => {
      const { signIn, change } = await connectionWith({ allowed_domains });
      const [staff, partner] = [await signIn(`staff${count}`), await signIn(`p${count}@partner.example`, ADMIN)];
      await change({ allowed_domains: ['acme.example'] });
      await change({ allowed_domains });
      expect([await roleOf(staff), await roleOf(partner)]).toEqual(['viewer', undefined]);
      expect((await readUser(acme, partner)).role).toBe('viewer');
    },
  );

  test.each([
    ['trust_email is turned off', { trust_email: true }, {}, undefined],
    [
      'the role attribute goes',
      { role_attribute: 'r', allowed_roles: ['analyst'] },
      { allowed_roles: ['analyst'] },
      'viewer',
    ],
    [
      'the connection is only renamed',
      { role_attribute: 'r', allowed_roles: ['analyst'] },
      { role_attribute: 'r', allowed_roles: ['analyst'], name: 'New' },
      'analyst',
    ],
  ])('when %s', async (_name, before, after, role) => {
    const { signIn, change } = await connectionWith(before);
    const user = await signIn(`tightened${count}`, { r: 'analyst' });
    await change(after);
    expect(await roleOf(user)).toBe(role);
  });

  test.each([
    [{}, { groups_attribute: 'teams' }],
    [{ groups_attribute: 'groups' }, { groups_attribute: 'teams' }],
    [{ groups_attribute: 'teams' }, {}],
  ])('loses the groups that were read under %j when that becomes %j', async (before, after) => {
    const { signIn, change } = await connectionWith(before);
    const user = await signIn(`regrouped${count}`, { [before.groups_attribute ?? 'groups']: ['Admins'] });
    await change({ ...before, name: 'New' });
    expect(await roleOf(user)).toBe('admin');
    await change(after);
    expect(await roleOf(user)).toBe('viewer');
    expect((await signIn(user.email, { [after.groups_attribute ?? 'groups']: ['Admins'] })).role).toBe('admin');
  });

  const hoursLeft = async (id) =>
    Math.round(
      (Date.parse((await ok(acme.admin.get(`/users/${id}/sessions`)))[0].expires_at) - Date.now()) / HOUR / 1000,
    );
  const withEnd = (name, end) =>
    idp.signIn(
      world.gateway,
      'acme',
      {
        nameId: `${name}@acme.example`,
        beforeSigning: (xml) => xml.replace('SessionIndex=', `SessionNotOnOrAfter="${end}" SessionIndex=`),
      },
      { connection: 'saml' },
    );

  test.each([
    [8, 8],
    [100, 24],
  ])('that the provider ends in %i hours lasts %i', async (given, kept) => {
    const { session } = await withEnd(`saml${given}`, inSeconds(given * HOUR));
    expect(await hoursLeft((await acme.session(session)).user.id)).toBe(kept);
    const { id } = await acme.signIn(`oidc${given}`, { session_expiry: Math.floor(Date.now() / 1000) + given * HOUR });
    expect(await hoursLeft(id)).toBe(kept);
  });

  test.each([
    ['has passed', inSeconds(-HOUR), 'expired'],
    ['cannot be read', 'soon', 'malformed_message'],
  ])('does not start with an end that %s', async (_name, end, reason) => {
    expect((await withEnd('ended', end)).page.reason).toBe(reason);
  });

  test('says whether its address is verified', async () => {
    const verified = async (...signIn) =>
      (await acme.session((await acme.signIn(...signIn)).session)).user.email_verified;
    expect([
      await verified('sure'),
      await verified('doubted', { email_verified: false }),
      await verified('x@partner.example'),
    ]).toEqual([true, false, false]);
  });
});

test('what leaves the file takes its rules and claims along, and frees its domains', async () => {
  const restart = async (tenants) => world.gateway.restart(await world.configWith(tenants));
  const prove = async ({ admin }, domain) => {
    const { dns_record: record } =
      (await admin.post('/domains', { domain })).body.data ??
      (await ok(admin.get('/domains'))).find((each) => each.domain === domain);
    dns.records.set(record.name, record.value);
    return (await admin.post(`/domains/${domain}/verify`)).status;
  };
  const mayWrite = async ({ session }) => (await globex.check(session, { role: 'analyst', scope: 'web' })).allowed;
  await ok(globex.admin.post('/rules', { group: 'Web', role: 'analyst', scope: 'web' }));
  await ok(globex.admin.post('/rules', { domain: 'moving.example', role: 'analyst' }));
  await ok(initech.admin.post('/rules', { domain: 'initech.example', role: 'analyst' }));
  const [member, mover] = [
    await signedIn(globex, 'member', { groups: ['Web'] }),
    await signedIn(globex, 'mo@moving.example'),
  ];
  const claimant = await acme.signIn('away', ADMIN, { connection: 'second' });
  expect([await mayWrite(member), mover.role, await prove(initech, 'proved.example')]).toEqual([
    true,
    'policy_author',
    200,
  ]);

  await restart({
    acme: { domains: ['acme.example', 'moving.example'] },
    globex: { ...TENANTS.globex, domains: ['globex.example'], scopes: [] },
  });
  expect([await roleOf(mover, globex), await prove(acme, 'proved.example')]).toEqual(['viewer', 200]);

  await restart(TENANTS);
  expect([await mayWrite(member), await roleOf(member, globex)]).toEqual([false, null]);
  expect((await globex.session(mover.session)).roles).toEqual(['policy_author']);
  expect((await ok(globex.admin.get('/rules'))).flatMap(({ lapsed }) => lapsed ?? []).sort()).toEqual([
    'domain_removed',
    'scope_removed',
  ]);
  expect((await readUser(acme, claimant)).role).toBe('viewer');
  expect([(await initech.signIn('back')).role, await prove(initech, 'proved.example')]).toEqual(['analyst', 409]);
  await ok(globex.admin.post('/rules', { group: 'Web', role: 'analyst', scope: 'web' }));
  expect(await mayWrite(member)).toBe(true);
}, 180_000);
