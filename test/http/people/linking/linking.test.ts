// Who a sign-in or a push is, when names pass from one person to another and subjects change.
import { afterAll, describe, expect, test } from 'vitest';
import { tokenOf } from '../../../support/accounts.js';
import { startSamlProvider } from '../../../support/saml-provider.js';
import { startScriptedProvider } from '../../../support/scripted-provider.js';
import { events, ok } from '../../admin/support.js';
import { expectNewcomer, useCompanies } from '../support.js';

const domainsOf = (slug) => ({ domains: [`${slug}.example`, `${slug}-new.example`, `bücher.${slug}.example`] });
const { world, ...companies } = await useCompanies({ oidc: domainsOf('oidc'), saml: domainsOf('saml'), filed: {} });
const others = {
  oidc: await startScriptedProvider(),
  saml: await startSamlProvider({ entityId: 'https://other.example/saml' }),
};
afterAll(() => Promise.all(Object.values(others).map((provider) => provider.stop())));

describe.each(['oidc', 'saml'])('over %s', (protocol) => {
  const company = companies[protocol];
  const { directory, login, address, admin } = company;

  /** Pushed, signed in by name, and given an override. */
  async function veteran(fields = {}, source = { ...directory, login }) {
    const userName = address('sam');
    const user = await source.user({ userName, externalId: `x-${userName.split('@')[0]}`, ...fields });
    expect((await source.login(user.userName, { email: userName })).id).toBe(user.id);
    await company.promote(user);
    return user;
  }

  describe.each(['PUT', 'PATCH'])('by %s', (method) => {
    const write = directory[method];

    test.each(['the hire', 'the veteran'])('a name passes on after a rename, and %s signs in first', async (first) => {
      const sam = await veteran();
      const { userName } = await write(sam, { userName: address('sam.berg') });
      const hire = await directory.user({ userName: sam.userName });
      const steps = [
        async () => expect(await login(sam.userName)).toMatchObject({ id: hire.id, role: 'viewer' }),
        async () => expect(await login(userName)).toMatchObject({ id: sam.id, role: 'policy_author' }),
      ];
      for (const step of first === 'the hire' ? steps : steps.toReversed()) await step();
      expect(await company.pairsOf(sam)).toEqual([]);
    });

    test('a freed name is a new user, also before any push', async () => {
      const sam = await veteran();
      await write(sam, { userName: address('sam.berg') });
      expectNewcomer(await login(sam.userName), sam);
    });

    test.each([
      ['in one request', (hire) => [{ ...hire, active: true }]],
      ['after reactivating it', (hire) => [{ active: true }, hire]],
      ['before reactivating it', (hire) => [hire, { active: true }]],
    ])("a hire written over a leaver's record %s inherits nothing", async (_, requests) => {
      const kim = await veteran({ title: 'Chief' });
      const group = await directory.group([kim]);
      await write(kim, { active: false });
      for (const fields of requests({ externalId: `new-${kim.id}`, displayName: 'Kim Novak' }))
        await write(kim, fields);

      const hire = await login(kim.userName);
      expectNewcomer(hire, kim);
      expect(await directory.find(`userName eq "${kim.userName}"`)).toMatchObject([{ id: kim.id, groups: [] }]);
      expect(await directory.members(group)).toEqual([]);
      expect((await company.read(kim)).status).toBe('deactivated');
      await write(kim, { active: false });
      expect(await company.session(hire.session)).toEqual({ active: false });
    });

    test('a leaver who returns under the same externalId is the same user', async () => {
      const kim = await veteran();
      await write(kim, { active: false });
      const { userName } = await write(kim, { active: true, userName: address('kim.married') });
      expect(await login(userName)).toMatchObject({ id: kim.id, role: 'policy_author' });
    });

    test('an active user whose externalId changes is the same user', async () => {
      const kim = await veteran();
      await write(kim, { externalId: `new-${kim.id}` });
      expect(await login(kim.userName)).toMatchObject({ id: kim.id, role: 'policy_author' });
    });

    test.each([`${protocol}-new.example`, 'unlisted.example'])('a move to %s keeps the user', async (domain) => {
      const ann = await veteran();
      const { userName } = await write(ann, { userName: address('ann', domain) });
      expect(await login(userName)).toMatchObject({ id: ann.id, role: 'policy_author' });
      expect(await company.read(ann, '/identities')).toMatchObject([{ subject: userName }]);
    });

    test('a sign-in that comes before the change of address is listed, and one merge mends it', async () => {
      const pushed = await veteran();
      const married = address('married');
      const early = await login(married);
      await write(pushed, { userName: married });
      expect(await company.pairsOf(pushed)).toMatchObject([
        { user_ids: [pushed.id, early.id], evidence: { name: married } },
      ]);
      await ok(admin.post(`/users/${early.id}/merge`, { into: pushed.id }));
      expect(await login(married)).toMatchObject({ id: pushed.id, role: 'policy_author' });
      expect(await company.pairsOf(pushed)).toEqual([]);
      expectNewcomer(await login(pushed.userName), pushed);
    });
  });

  test("a hire inherits nothing although the leaver's last PUT left the externalId out", async () => {
    const { userName, ...kim } = await veteran({ displayName: 'Kim Lee' });
    await directory.replace(kim, { userName, displayName: 'Kim Lee', active: false });
    await directory.replace(kim, { userName, displayName: 'Kim Novak', externalId: `new-${kim.id}`, active: true });
    expectNewcomer(await login(userName), kim);
  });

  test('a subject that is the name without its domain is only as good as the name', async () => {
    const signIn = ({ userName }) => login(userName.split('@')[0], { email: userName });
    const sam = await directory.user();
    await signIn(sam);
    const renamed = await directory.PATCH(sam, { userName: address('sam.berg') });
    const hire = await directory.user({ userName: sam.userName });
    expect([(await signIn(hire)).id, (await signIn(renamed)).id]).toEqual([hire.id, sam.id]);
  });

  test('two people who swap names keep their users', async () => {
    const [one, two] = [await veteran(), await veteran()];
    await directory.PATCH(one, { userName: address('parked') });
    await directory.PATCH(two, { userName: one.userName });
    await directory.PATCH(one, { userName: two.userName });
    expect([(await login(one.userName)).id, (await login(two.userName)).id]).toEqual([two.id, one.id]);
  });

  test('a deleted user who returns under another name does not keep the old one', async () => {
    const email = address('mailbox');
    const first = await veteran({ userName: `pat-${protocol}`, emails: [{ value: email }] });
    await directory.remove(first);
    const back = await directory.user({ externalId: first.externalId, emails: [{ value: email }] });
    expect(back.id).toBe(first.id);
    await company.promote(back);
    const hire = await directory.user({ userName: first.userName, externalId: `new-${first.id}` });
    expect((await login(first.userName, { email: address('hire') })).id).toBe(hire.id);
    expect((await login(back.userName)).id).toBe(first.id);
  });

  test("with no directory, a new subject that brings a leaver's address is refused", async () => {
    const email = address('jo');
    await ok(admin.delete(`/users/${(await login('jo-1', { email })).id}`));
    expect(await login('jo-2', { email })).toEqual({ reason: 'user_deactivated' });
  });

  test.each([true, false])(
    'a new subject_attribute keeps the user, and then tells namesakes apart (pushed: %s)',
    async (isPushed) => {
      const source = await company.addSource();
      const email = address('ann');
      if (isPushed) await source.user({ userName: email });
      const { id } = await source.login(email, { uid: 'u-1' });
      await source.resettle({ subject_attribute: 'uid' });
      expect((await source.login(email, { uid: 'u-1' })).id).toBe(id);
      expect(await company.read({ id }, '/identities')).toMatchObject([{ subject: 'u-1' }]);
      expect(await source.login(email, { uid: 'u-2' })).toEqual({ reason: 'identity_conflict' });
    },
  );

  describe.each(['push', 'sign-in'])('with the %s first', (first) => {
    async function both(push, signIn) {
      const early = first === 'sign-in' ? await signIn() : undefined;
      const pushed = await push();
      return { pushed, signedIn: early ?? (await signIn()) };
    }

    test('a contractor on another domain is one user, by userName', async () => {
      const userName = address('cy', 'agency.example');
      const { pushed, signedIn } = await both(
        () => directory.user({ userName }),
        () => login(userName),
      );
      expect(signedIn.id).toBe(pushed.id);
      const accounts = await company.read(pushed, '/accounts');
      expect(accounts.map(({ linked_by }) => linked_by)).toEqual(['created', 'user_name']);
      expect(accounts.find(({ type }) => type === 'directory')).toMatchObject({
        directory: 'directory',
        scim_id: pushed.id,
        user_name: userName,
        status: 'active',
      });
      expect(accounts.find(({ type }) => type === 'connection')).toMatchObject({
        connection: 'sso',
        subject: userName,
      });
    });

    test('but not through a connection that the directory does not name', async () => {
      const [userName, source] = [address('cy', 'agency.example'), await company.addSource()];
      const { pushed, signedIn } = await both(
        () => directory.user({ userName }),
        () => source.login(userName),
      );
      expectNewcomer(signedIn, pushed);
      expect(await company.pairsOf(pushed)).toHaveLength(1);
    });

    test.each([true, false])('an unverified address links only with trust_email (%s)', async (trust_email) => {
      const [email, source] = [address('di'), await company.addSource({ trust_email })];
      const { pushed } = await both(
        () => directory.user({ userName: email }),
        () => source.login('opaque', { email, email_verified: false }),
      );
      // A push takes over a user who only claimed the address, and shuts the claimant out.
      expect((await source.login('opaque', { email, email_verified: false })).id === pushed.id).toBe(trust_email);
    });

    test('an exact userName beats a shared mailbox', async () => {
      const [email, userName] = [address('team'), address('ed')];
      const emails = [{ value: email, primary: true }];
      const colleague = await directory.user({ emails });
      const { pushed, signedIn } = await both(
        () => directory.user({ userName, emails }),
        () => login(userName, { email }),
      );
      expect(signedIn.id).toBe(pushed.id);
      expect((await login(colleague.userName, { email })).id).toBe(colleague.id);
    });

    test.each([
      ['case', 'ÅSA@{}.EXAMPLE', 'åsa@{}.example'],
      ['Unicode form', 'jose\u0301@{}.example', 'jos\u00e9@{}.example'],
      ['spelling of a domain', 'fay@xn--bcher-kva.{}.example', 'fay@bücher.{}.example'],
    ])('an address in another %s is the same', async (_, ...forms) => {
      const [userName, email] = forms.map((form) => first + form.replace('{}', protocol));
      const { pushed, signedIn } = await both(
        () => directory.user({ userName }),
        () => login(`opaque-${Buffer.from(email).toString('hex')}`, { email }),
      );
      expect(signedIn.id).toBe(pushed.id);
      expect(await directory.find(`userName eq "${email}"`)).toMatchObject([{ id: pushed.id, userName }]);
      expect((await directory.post('/Users', { userName: email })).status).toBe(409);
      expect(await ok(admin.get(`/users?${new URLSearchParams({ email })}`))).toMatchObject([{ id: pushed.id }]);
    });
  });

  test('an invite link does not bring back a guest who signed in without it and was deactivated', async () => {
    const email = address('guest', 'partner.example');
    const invited = await ok(admin.post('/users', { email, role: 'analyst' }));
    const guest = await login(email);
    await ok(admin.delete(`/users/${guest.id}`));
    const query = `?invite=${tokenOf(invited.invite_url)}`;
    expect(await login(email, {}, { query })).toEqual({ reason: expect.stringMatching(/deactivated|invite_invalid/) });
    expect((await world.gateway.request('GET', invited.invite_url)).status).toBeGreaterThanOrEqual(400);
  });

  test('groups and attributes match in any Unicode form and case', async () => {
    await company.rule('Pr\u00fcfer', 'analyst');
    await ok(admin.post('/rules', { attribute: 'site', equals: 'Zu\u0308rich', role: 'policy_author' }));
    expect((await login(address('a'), { groups: ['PRU\u0308FER'] })).role).toBe('analyst');
    expect((await login(address('b'), { site: 'z\u00fcrich' })).role).toBe('policy_author');
    expect((await login(address('c'), { groups: ['Prufer'] })).role).toBe('viewer');
    const member = await directory.user({ title: 'Ingenie\u0301ur' });
    const group = await directory.group([member], { displayName: 'Pru\u0308fer' });
    expect(await company.roleOf(member)).toBe('analyst');
    expect(await directory.find('displayName eq "PR\u00dcFER"', 'Groups')).toMatchObject([{ id: group.id }]);
    expect(await directory.find('title co "NI\u00c9"')).toMatchObject([{ id: member.id }]);
    expect((await directory.post('/Groups', { displayName: 'pr\u00fcfer' })).status).toBe(409);
  });

  describe('a connection that is pointed at another provider', () => {
    const provider = others[protocol];

    test("keeps none of the old one's claims or sessions, and finds its people by name", async () => {
      const [source, email] = [await company.addSource(), address('ceo')];
      await company.rule(source.id, 'analyst');
      const ceo = await source.login('1', { email, groups: [source.id] });
      await source.resettle({}, provider);
      expect(await company.session(ceo.session)).toEqual({ active: false });
      expect(await events(company, { event_type: 'user.role_changed', target: ceo.id })).toMatchObject([
        { data: { old_role: 'analyst', new_role: 'viewer' } },
      ]);
      expect(await source.login('2', { email }, { provider })).toMatchObject({ id: ceo.id, role: 'viewer' });
    });

    test.each([
      ['a sign-in', (source, email) => source.login('1', { email })],
      [
        'a sign-in and the externalId',
        (source, email) => source.user({ userName: email, externalId: '1' }).then(() => source.login('1', { email })),
      ],
      [
        'an admin',
        async (source, email) => {
          const user = await source.user({ userName: email });
          await ok(admin.put(`/users/${user.id}/identities/${source.id}`, { subject: '1' }));
          return user;
        },
      ],
    ])('does not give its subject the user whom %s linked', async (_, link) => {
      const [source, email] = [await company.addSource(), address('ceo')];
      const ceo = await link(source, email);
      await source.resettle({}, provider);
      const intern = await source.login('1', { email: address('intern') }, { provider });
      expect(intern).toEqual({ reason: 'identity_conflict' });
      expect((await source.login('1', { email }, { provider })).id).toBe(ceo.id);
    });
  });
});

test('a source that the file replaces inherits nothing', async () => {
  const { filed } = companies;
  const rules = [{ group: 'Leads', role: 'analyst', connection: 'sso' }];
  const restartWith = async (settings) =>
    world.gateway.restart(await world.configWith({ filed: { rules, ...settings } }));
  await restartWith({});
  const pushed = await filed.directory.user();
  await filed.directory.group([pushed], { displayName: 'Leads' });
  const ceo = await filed.login('1', { email: 'ceo@filed.example', groups: ['Leads'] });
  expect([ceo.role, await filed.roleOf(pushed)]).toEqual(['analyst', 'analyst']);

  const connections = [others.oidc.connection()];
  await restartWith({ connections, directories: [] });
  await restartWith({ connections });
  expect(await filed.session(ceo.session)).toEqual({ active: false });
  expect([await filed.roleOf(ceo), await filed.roleOf(pushed)]).toEqual(['viewer', 'viewer']);
  expect(await filed.read(pushed, '/accounts')).toMatchObject([{ directory: 'directory', source_status: 'deleted' }]);
  const intern = await filed.login('1', { email: 'intern@filed.example' }, { provider: others.oidc });
  expect(intern).toEqual({ reason: 'identity_conflict' });
});
