// One person, one row: which user a sign-in belongs to.
import { describe, expect, test } from 'vitest';
import { useWorld } from '../../../support/world.js';

const TID = '11111111-2222-4333-8444-555555555555';
const world = useWorld({
  acme: (provider) => ({
    domains: ['acme.example', 'bücher.example'],
    rules: [{ domain: 'acme.example', role: 'analyst' }],
    connections: [
      provider.connection(),
      provider.connection('second'),
      provider.connection('entra', { preset: 'entra', entra_tenant_id: TID }),
      provider.connection('google', { preset: 'google', allowed_domains: ['acme.example'] }),
      provider.connection('limited', { allowed_domains: ['Bücher.example'] }),
    ],
  }),
  closed: { just_in_time: false },
  small: { seat_limit: 1 },
});
const { acme, closed, small } = world;
const push = async (user, tenant = acme) => (await tenant.scim.post('/Users', user)).body.id;
const setActive = (id, active) =>
  acme.scim.patch(`/Users/${id}`, { Operations: [{ op: 'replace', value: { active } }] });
const count = async (email) => (await acme.admin.get(`/users?email=${email}`)).body.meta.total;

describe('linking', () => {
  test('finds a pushed user by address in any case, and audits it', async () => {
    const id = await push({ userName: 'ada@acme.example' });
    expect((await acme.signIn('Ada@Acme.Example')).id).toBe(id);
    expect((await acme.signIn('ada', {}, { connection: 'second' })).id).toBe(id);
    const links = (await acme.admin.get(`/audit?event_type=user.linked`)).body.data.filter(
      ({ target }) => target.id === id,
    );
    expect(links.map(({ data }) => data)).toEqual([
      { connection: 'second', by: 'email' },
      { connection: 'sso', by: 'email' },
    ]);
  });

  test('finds a pushed user by object id, only through the connection that the directory names', async () => {
    const id = await push({ userName: 'bo', externalId: 'G' });
    expect((await acme.signIn('bo@elsewhere.example', { oid: 'G' }, { connection: 'second' })).id).not.toBe(id);
    expect((await acme.signIn('bo@elsewhere.example', { oid: 'G' })).id).toBe(id);
  });

  test('keys a sign-in by its subject, which is case-sensitive', async () => {
    const { id } = await acme.signIn('old-name', { sub: 'Subject' });
    const renamed = await acme.signIn('new-name', { sub: 'Subject' });
    expect((await acme.session(renamed.session)).user).toMatchObject({ id, email: 'new-name@acme.example' });
    expect((await acme.signIn('someone-else', { sub: 'subject' })).id).not.toBe(id);
  });

  test("never goes by an address that is unverified or off the tenant's domains", async () => {
    const [ceo, guest] = [await acme.signIn('ceo'), await acme.signIn('guest@partner.example')];
    const impostor = await acme.signIn('ceo', { email_verified: 'false' }, { connection: 'second' });
    expect(impostor.role).toBe('viewer');
    expect(impostor.id).not.toBe(ceo.id);
    expect((await acme.signIn('guest@partner.example', {}, { connection: 'second' })).id).not.toBe(guest.id);
  });

  test('throws out whoever held an unproved address when its real owner arrives', async () => {
    const early = await acme.signIn('cfo', { sub: 'squatter', email_verified: false });
    const real = await acme.signIn('cfo', { sub: 'cfo' });
    expect(real).toMatchObject({ id: early.id, role: 'analyst' });
    expect(await acme.session(early.session)).toEqual({ active: false });
    expect((await acme.signIn('cfo', { sub: 'squatter', email_verified: false })).id).not.toBe(real.id);
  });

  test('leaves a second subject to an admin, who can relink', async () => {
    const first = await acme.signIn('di', { sub: 'di-1' });
    const { page } = await acme.signIn('di', { sub: 'di-2' });
    expect(page).toMatchObject({ status: 409, reason: 'identity_conflict' });
    const trace = (await acme.admin.get(`/sign-in-traces/${page.reference}`)).body.data;
    expect(trace).toMatchObject({ subject: 'di-2', candidate_user_ids: [first.id] });

    expect((await acme.admin.put(`/users/${first.id}/identities/sso`, { subject: 'di-2' })).status).toBe(200);
    expect(await acme.session(first.session)).toEqual({ active: false });
    expect((await acme.signIn('di', { sub: 'di-2' })).id).toBe(first.id);
    expect((await acme.admin.get(`/users/${first.id}/identities`)).body.data).toMatchObject([
      { connection: 'sso', subject: 'di-2' },
    ]);
  });

  test('leaves several matches to an admin', async () => {
    const emails = [{ value: 'shared@acme.example', primary: true }];
    await Promise.all([push({ userName: 'shared-1', emails }), push({ userName: 'shared-2', emails })]);
    expect((await acme.signIn('shared')).page.reason).toBe('identity_conflict');
  });

  test('makes one user of first sign-ins that race', async () => {
    const ids = (await Promise.all(Array.from({ length: 6 }, () => acme.signIn('racer')))).map(({ id }) => id);
    expect([new Set(ids).size, await count('racer@acme.example')]).toEqual([1, 1]);
  });
});

describe('a user whom the directory deactivated', () => {
  test('is refused before anything is written, until reactivated', async () => {
    const id = await push({ userName: 'cy@acme.example' });
    await setActive(id, false);
    expect((await acme.signIn('cy')).page).toMatchObject({ status: 403, reason: 'user_deactivated' });
    expect((await acme.admin.get(`/users/${id}/identities`)).body.data).toEqual([]);
    await setActive(id, true);
    expect((await acme.signIn('cy')).id).toBe(id);
  });

  test('cannot return under an address that is too weak to link by', async () => {
    await setActive(await push({ userName: 'ex@contractor.example' }), false);
    await acme.scim.delete(`/Users/${await push({ userName: 'gone@acme.example' })}`);
    expect((await acme.signIn('ex@contractor.example')).page.reason).toBe('user_deactivated');
    expect((await acme.signIn('gone', { email_verified: false })).page.reason).toBe('user_deactivated');
    expect(await count('gone@acme.example')).toBe(1);
  });

  test('returns once the directory creates them again', async () => {
    const first = await push({ userName: 'back@acme.example', externalId: 'one' });
    await acme.signIn('back');
    await acme.scim.delete(`/Users/${first}`);
    expect((await acme.signIn('back')).page.reason).toBe('user_deactivated');
    const second = await push({ userName: 'back@acme.example', externalId: 'two' });
    expect((await acme.signIn('back')).id).toBe(second);
  });

  test('does not shadow a new person who was given their address and signs in with a new subject', async () => {
    const former = await push({ userName: 'pat-1', externalId: 'pat-1', emails: [{ value: 'pat@acme.example' }] });
    await setActive(former, false);
    const current = await push({ userName: 'pat-2', externalId: 'pat-2', emails: [{ value: 'pat@acme.example' }] });
    expect((await acme.signIn('pat', { sub: 'pat-1' })).page.reason).toBe('user_deactivated');
    expect((await acme.signIn('pat', { sub: 'pat-2' })).id).toBe(current);
  });
});

describe('Entra', () => {
  const entra = (who, claims) => acme.signIn(who, { tid: TID, ...claims }, { connection: 'entra' });

  test('is keyed by object id, and needs no email_verified', async () => {
    const first = await entra('eve', { oid: 'o-1', sub: 'app-1' });
    expect(first.role).toBe('analyst');
    expect((await entra('eve', { oid: 'o-1', sub: 'app-2' })).id).toBe(first.id);
  });

  test.each([{ tid: '99999999-2222-4333-8444-555555555555' }, { tid: undefined }])(
    'admits only the pinned tenant: %j',
    async (claims) => {
      expect((await entra('eve', { oid: 'o-1', ...claims })).page.reason).toBe('wrong_entra_tenant');
    },
  );

  test.each([
    { upn: 'kim_partner.example#EXT#@acme.example' },
    { acct: 1 },
    { idp: 'https://home.invalid/' },
    { xms_edov: false },
  ])("gives a guest nothing from the host's domain: %j", async (mark) => {
    const host = await acme.signIn('boss');
    const guest = await entra('boss', { oid: JSON.stringify(mark), ...mark });
    expect(guest.role).toBe('viewer');
    expect(guest.id).not.toBe(host.id);
  });
});

test('Google needs the hd claim of an allowed Workspace', async () => {
  const google = (hd) => acme.signIn('gil', { email_verified: true, hd }, { connection: 'google' });
  expect((await google(undefined)).page.reason).toBe('wrong_hosted_domain');
  expect((await google('other.example')).page.reason).toBe('wrong_hosted_domain');
  expect((await google('acme.example')).role).toBe('analyst');
});

test('allowed_domains admits only verified addresses on them, international ones included', async () => {
  const limited = (email, claims = {}) => acme.signIn(email, claims, { connection: 'limited' });
  expect((await limited('a@BÜCHER.example')).role).toBe('viewer');
  expect((await limited('b@xn--bcher-kva.example')).role).toBe('viewer');
  for (const email of ['c@bucher.example', 'c@sub.bücher.example', 'c@acme.example'])
    expect((await limited(email)).page.reason).toBe('domain_not_allowed');
  expect((await limited('d@bücher.example', { email_verified: false })).page.reason).toBe('domain_not_allowed');
});

test('with just_in_time off, only people who exist get in', async () => {
  expect((await closed.signIn('ada')).page.reason).toBe('not_provisioned');
  const id = await push({ userName: 'ada@closed.example' }, closed);
  expect((await closed.signIn('ada')).id).toBe(id);
});

test('a first sign-in needs a free seat', async () => {
  expect((await small.signIn('one')).role).toBe('viewer');
  expect((await small.signIn('two')).page).toMatchObject({ status: 403, reason: 'seat_limit' });
  expect((await small.admin.get('/users')).body.meta.total).toBe(1);
});
