// Accounts, suspected duplicates, merges, and the groups that rules name, as the console shows them.
import { beforeAll, describe, expect, test } from 'vitest';
import { bearerClient } from '../../support/gateway.js';
import { metadataXml, newSamlKey } from '../../support/saml-provider.js';
import { useWorld } from '../../support/world.js';
import { ok } from '../admin/support.js';
import { act, textOf, YES } from './forms.js';

const numbered = (stem, length) => Array.from({ length }, (_, index) => `${stem}-${index}`);
const world = useWorld({
  acme: {},
  other: {},
  large: {
    rules: ['Admins', ...numbered('team', 999)].map((group) => ({
      group,
      role: group === 'Admins' ? 'admin' : 'analyst',
    })),
  },
});
const { acme, other, large } = world;
let ada;

const open = (path, { browser } = ada) => browser.visit(`/console${path}`);
const read = async (path, viewer = ada) => textOf(await open(path, viewer));
const post = (path, action, fields = {}, { browser } = ada) => act(browser, `/console${path}`, action, fields);
const push = async (path, body) => (await acme.scim.post(path, body)).body.id;
const members = (...ids) => ids.map((value) => ({ value }));
const replace = (scim, path, value) => scim.patch(path, { Operations: [{ op: 'replace', value }] });
const hidden = (page, name) => new RegExp(`name="${name}" value="([^"]+)"`).exec(page.text)[1];

/** A pushed user, and a second one from a sign-in whose address is too weak to link by. */
async function pair(name, claims = {}) {
  const email = `${name}@contractor.example`;
  const older = await push('/Users', { userName: email, externalId: `x-${name}` });
  const second = await acme.signIn(email, { sub: name, ...claims });
  return { email, second, ids: { older, newer: second.id } };
}

async function holderOf(id, permissions) {
  const person = await acme.signIn(id);
  await ok(acme.admin.post('/roles', { id, inherits: ['viewer'], permissions }));
  await ok(acme.admin.patch(`/users/${person.id}`, { role: id }));
  return person;
}

beforeAll(async () => {
  ada = await acme.signIn('ada', { groups: ['Admins'] });
});

describe('accounts', () => {
  test('each shows its source, what it says and why it is linked, as text', async () => {
    const id = await push('/Users', { userName: 'ann@acme.example', externalId: '<i>a1</i>' });
    await acme.signIn('ann', { sub: '<i>a1</i>' });
    expect(await read(`/users/${id}`)).toContain('Accounts Directory directory, Connection sso');
    const page = await open(`/users/${id}/accounts`);
    expect(page.text).not.toContain('<i>');
    expect(textOf(page)).toMatch(
      /Directory In service User name ann@acme.example External ID <i>a1<\/i> Status Active/,
    );
    expect(textOf(page)).toMatch(/sso Connection In service Subject <i>a1<\/i>.*externalId is the provider's id/);
  });

  test('when directories disagree, the page says so and Reactivate settles it', async () => {
    const { credential } = await ok(acme.admin.post('/directories', { id: 'hr', name: 'HR' }));
    const hr = bearerClient(world.gateway, credential.secret, '/scim/v2');
    const id = await push('/Users', { userName: 'both@acme.example' });
    await replace(hr, `/Users/${id}`, { displayName: 'Both' });
    await replace(acme.scim, `/Users/${id}`, { active: false });
    expect(await read(`/users/${id}`)).toMatch(/The directories disagree.*still active in hr\..* Reactivate /);
    expect(textOf(await post(`/users/${id}`, 'reactivate'))).toContain('is reactivated');
    expect(await read(`/users/${id}`)).not.toContain('disagree');
  });

  test('a leaver of one directory is offered no Reactivate', async () => {
    const id = await push('/Users', { userName: 'left@acme.example', active: false });
    const text = await read(`/users/${id}`);
    expect(text).toContain('only the directory can undo that');
    expect(text).not.toContain('Reactivate');
  });
});

describe('suspected duplicates', () => {
  test('are flagged everywhere until an admin says that they are two people', async () => {
    const { email, ids } = await pair('two');
    expect(await read('')).toContain('1 pair of suspected duplicates');
    for (const path of ['/users/duplicates', `/users/${ids.older}`, `/users/${ids.newer}/history`])
      expect(await read(path), path).toContain(`Both have used ${email}`);
    expect(await read('/users/duplicates', await other.signIn('eve', { groups: ['Admins'] }))).not.toContain(email);

    const fields = { user: ids.older, other: ids.newer };
    expect(textOf(await post('/users/duplicates', 'dismiss-duplicate', fields))).toContain('Are these two people?');
    const page = await post('/users/duplicates', 'dismiss-duplicate', { ...YES, ...fields });
    expect(textOf(page)).toContain('No suspected duplicates');
    expect(await read('')).not.toContain('suspected duplicates');
    expect(await read('/audit')).toMatch(
      /Suspected duplicate dismissed They are two people.*Suspected duplicate found/,
    );
  });

  test('a reader sees them, and is offered no answer', async () => {
    const { ids } = await pair('seen');
    const text = await read(`/users/${ids.older}/accounts`, await holderOf('reader', ['users:read']));
    expect(text).toContain('Suspected duplicate');
    expect(text).not.toMatch(/Merge|two people|Unlink/);
  });
});

describe('a merge', () => {
  test('is previewed with nothing saved, and then lands on the survivor', async () => {
    const { email, second, ids } = await pair('one', { groups: ['Admins'] });
    const [path, fields] = [`/users/${ids.newer}/merge`, { ...ids, stays: ids.older }];
    const preview = textOf(await post(path, 'merge', fields));
    expect(preview).toMatch(/Their roles Role Why Admin .*Admins.*External ID x-one.*Subject one.*What ends 1 session/);
    expect((await acme.session(second.session)).active).toBe(true);

    const page = await post(path, 'merge', { ...YES, ...fields });
    expect(new URL(page.url).pathname).toBe(`/console/users/${ids.older}`);
    expect((await acme.signIn(email, { sub: 'one' })).id).toBe(ids.older);
    expect(await read(`/users/${ids.newer}/history`)).toContain(`Users merged Took in ${email}`);
    expect((await post(path, 'merge', { ...YES, ...fields })).reason).toBe('already_merged');
  });

  test('names the cause when it is refused', async () => {
    const { ids } = await pair('shut');
    await acme.admin.delete(`/users/${ids.newer}`);
    const page = await post(`/users/${ids.older}/merge`, 'merge', { ...ids, stays: ids.older });
    expect([page.status, page.reason]).toEqual([409, 'user_deactivated']);
    expect(textOf(page)).toContain('the merge would let them back in');

    const desk = await holderOf('desk', ['users:read', 'users:manage']);
    const upwards = { older: ada.id, newer: ids.older, stays: ids.older };
    expect((await post(`/users/${ada.id}/merge`, 'merge', upwards, desk)).reason).toBe('escalation');
  });

  test('needs two different users of this tenant, one of whom stays', async () => {
    const { ids } = await pair('odd');
    const stranger = (await other.signIn('sam')).id;
    const statusOf = async (fields) =>
      (await post(`/users/${ids.older}/merge`, 'merge', { ...YES, ...ids, stays: ids.older, ...fields })).status;
    expect(await statusOf({ stays: ada.id })).toBe(400);
    expect(await statusOf({ newer: ids.older })).toBe(400);
    expect(await statusOf({ newer: stranger })).toBe(404);
    expect((await open(`/users/${ids.older}/merge?with=${stranger}`)).status).toBe(404);
  });
});

describe('groups', () => {
  test('a nested group shows its path', async () => {
    const id = await push('/Users', { userName: 'deep@acme.example' });
    let inner = id;
    for (const displayName of ['Backend', 'Engineering', 'Staff'])
      inner = await push('/Groups', { displayName, members: members(inner) });
    await ok(acme.admin.post('/rules', { group: 'Staff', role: 'analyst' }));
    const text = await read(`/users/${id}`);
    expect(text).toContain('Group Backend Inside the group Staff Through Engineering Rule');
    expect(text).toContain('Staff through Backend → Engineering');
    expect(await read('/audit')).toContain('Group members added 1 nested group');
  });

  test('those that share a name are told apart, and mapped by id', async () => {
    const east = await push('/Groups', { displayName: 'Sales', externalId: 'east' });
    const west = await push('/Groups', { displayName: 'sales', externalId: 'west' });
    await push('/Groups', { displayName: 'Presales' });
    const list = await open('/groups?search=sales');
    expect(textOf(list)).toContain(`Sales External ID east ID ${east}`);
    expect([...list.text.matchAll(/\?group=([^"]+)/g)].map(([, group]) => group).sort()).toEqual(
      [east, west, 'Presales'].sort(),
    );
    expect((await open(`/groups/${west}`)).text).toContain(`?group=${west}`);

    const rule = { group: east, role: 'analyst' };
    expect(textOf(await post('/rules/new/group', 'create', rule))).toContain(`${east} (Sales)`);
    await post('/rules/new/group', 'create', { ...YES, ...rule });
    await replace(acme.scim, `/Groups/${east}`, { displayName: 'Sales East' });
    expect(await read('/rules')).toContain(`${east} Now called Sales East Any provider`);
  });

  test('a rule is flagged while its group is not found', async () => {
    const id = await push('/Groups', { displayName: 'Legal', externalId: 'L-1' });
    for (const group of ['LEGAL', 'l-1', id, 'Night shift'])
      await ok(acme.admin.post('/rules', { group, role: 'analyst' }));
    expect(await read('')).toContain('1 rule names a group that is not found: "Night shift"');
    expect(await read('', await holderOf('it', ['sso:manage']))).not.toContain('Night shift');
    await acme.signIn('owl', { groups: ['night shift'] });
    expect(await read('')).not.toContain('not found');

    await replace(acme.scim, `/Groups/${id}`, { displayName: 'Counsel' });
    expect(await read('')).toContain('1 rule names a group that is not found: "LEGAL"');
    expect(await read('/rules')).toContain('In the group LEGAL Group not found');
    await acme.scim.delete(`/Groups/${id}`);
    expect(await read('')).toContain('3 rules name a group that is not found');
  });

  test('among 1,000 rules and more claims than one read holds, just the missing group is flagged', async () => {
    const teams = numbered('team', 998);
    for (const name of numbered('early', 11)) await large.signIn(name, { groups: teams.slice(0, 190) });
    for (let from = 190; from < teams.length; from += 190)
      await large.signIn(`late-${from}`, { groups: teams.slice(from, from + 190) });
    const boss = await large.signIn('boss', { groups: ['Admins'] });
    expect(await read('', boss)).toContain('1 rule names a group that is not found: "team-998"');
    expect((await read('/rules?group=not-found', boss)).match(/In the group \S+/g)).toEqual(['In the group team-998']);
  });
});

describe('a connection', () => {
  const stored = (id) => ok(acme.admin.get(`/connections/${id}`));
  const saml = async (entityId) => metadataXml({ entityId, url: world.provider.issuer, keys: [await newSamlKey()] });

  test.each(['oidc', 'saml'])('shows, keeps and clears trust_email: %s', async (id) => {
    const fields = id === 'oidc' ? world.provider.connection(id) : { id, metadata_xml: await saml('urn:one') };
    const page = await post(`/sso/new/generic/${id}`, 'create', { ...fields, trust_email: 'on' });
    expect(textOf(page)).toContain('Trusted, even when the provider calls them unverified');
    expect(page.text).toMatch(/name="trust_email" checked/);
    await post(`/sso/connections/${id}`, 'save', { ...fields, name: 'Kept', trust_email: 'on' });
    expect(await stored(id)).toMatchObject({ name: 'Kept', trust_email: true });
    await post(`/sso/connections/${id}`, 'save', fields);
    expect((await stored(id)).trust_email).toBeUndefined();
  });

  test('asks before another issuer, and keeps the new secret out of the page', async () => {
    const { issuer, client_id, client_secret } = world.provider.connection();
    const elsewhere = { issuer: `${issuer}/elsewhere`, client_secret: 'another secret' };
    await ok(acme.admin.post('/connections', world.provider.connection('moving', elsewhere)));
    const save = (fields) => post('/sso/connections/moving', 'save', { issuer, client_id, ...fields });
    expect(textOf(await save({}))).toContain('Client secret is required');

    const question = await save({ client_secret });
    expect(textOf(question)).toMatch(/Every session .* ends at once.* claimed are forgotten/);
    expect(question.text).not.toContain(client_secret);
    expect((await stored('moving')).issuer).toBe(elsewhere.issuer);

    const answer = { ...YES, held_secret: hidden(question, 'held_secret') };
    expect(textOf(await save(answer))).toContain('The connection is saved');
    expect((await acme.signIn('mo', {}, { connection: 'moving' })).role).toBe('viewer');
    expect(textOf(await save(answer))).toContain('no longer held');
  });

  test('asks before another entity ID, but not before a new certificate', async () => {
    await ok(acme.admin.post('/connections', { id: 'idp', protocol: 'saml', metadata_xml: await saml('urn:one') }));
    const save = async (metadata_xml) => post('/sso/connections/idp', 'save', { metadata_xml });
    expect(textOf(await save(await saml('urn:one')))).toContain('The connection is saved');
    expect(textOf(await save(await saml('urn:two')))).toContain('Point this connection at another provider?');
    expect((await save('<broken')).status).toBe(400);
  });
});
