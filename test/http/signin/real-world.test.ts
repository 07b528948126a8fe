// What particular providers do, played by the scripted one.
import express from 'express';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { Browser } from '../../support/browser.js';
import { startScriptedProvider } from '../../support/scripted-provider.js';
import { useWorld } from '../../support/world.js';

/** It takes credentials only in the form that `accepts` says, and passes the rest on to the scripted provider. */
const picky = await startScriptedProvider();
afterAll(picky.stop);
let accepts = () => true;
picky.app.post(
  '/picky-token',
  express.Router().use((request, response, next) => {
    const basic = atob(request.headers.authorization?.slice('Basic '.length) ?? '');
    if (!accepts(basic, request.body)) return response.status(401).json({ error: 'invalid_client' });
    request.url = '/token';
    picky.app.handle(request, response, next);
  }),
);
picky.metadata.token_endpoint = `${picky.issuer}/picky-token`;
beforeEach(() => void (accepts = () => true));

/** Serves the document of a provider that calls itself `issuer`. That name is never contacted. */
function reachedInside(name, issuer) {
  const discovery_url = `${picky.issuer}/inside/${name}?appid=1`;
  picky.app.get(`/inside/${name}`, async ({ query }, response) => {
    const usual = await (await fetch(`${picky.issuer}/.well-known/openid-configuration`)).json();
    response.json({ ...usual, issuer: query.appid && issuer, end_session_endpoint: `${picky.issuer}/logout` });
  });
  return { issuer, discovery_url };
}

const ZITADEL = 'urn:zitadel:iam:org:project:roles';
const ISSUERS = {
  keycloak: 'https://sso.acme.example/realms/acme',
  google: 'https://accounts.google.com',
  cognito: 'https://cognito-idp.eu-west-1.amazonaws.com/eu-west-1_Example',
};
const TENANTS = ['a', 'b'].map((last) => `00000000-0000-4000-8000-00000000000${last}`);
const entra = (tenant) => `https://login.microsoftonline.com/${tenant}/v2.0`;
const CLIENT_ID = '1234-abc.apps_example~';
const connections = {
  sso: {},
  dashes: { client_id: CLIENT_ID, client_secret: 'GOCSPX-a_b' },
  signs: { client_secret: 'a+b/c=% d' },
  ...Object.fromEntries(Object.entries(ISSUERS).map(([name, issuer]) => [name, reachedInside(name, issuer)])),
  impostor: { ...reachedInside('impostor', ISSUERS.keycloak), issuer: 'https://other.acme.example' },
  common: { ...reachedInside('any-entra', entra('{tenantid}')), issuer: entra(TENANTS[0]) },
  b2c: { ...reachedInside('b2c', ISSUERS.keycloak), issuer: 'https://acme.b2clogin.com/acme/v2.0/' },
  named: { groups_attribute: 'groups' },
  quiet: { ...reachedInside('quiet', ISSUERS.keycloak), single_logout: false },
  teams: { groups_attribute: 'teams' },
  fields: { groups_attribute: 'teams.name' },
  roles: { role_attribute: ZITADEL, allowed_roles: ['analyst'] },
};
connections.google.allowed_domains = ['acme.example'];
const world = useWorld({
  acme: { connections: Object.entries(connections).map(([id, settings]) => picky.connection(id, settings)) },
});
const { acme } = world;

let people = 0;
async function signIn(connection, claims = {}) {
  const { issuer: iss = picky.issuer, client_id: aud = 'rolegate' } = connections[connection];
  const said = { email: `person-${people++}@acme.example`, iss, aud, ...claims };
  const result = await picky.signIn(world.gateway, 'acme', said, { connection });
  return { ...result, role: (await acme.session(result.session)).role, reason: result.page.reason };
}
const lastTrace = async () => JSON.stringify((await acme.admin.get('/sign-in-traces?limit=1')).body.data[0]);

describe('client credentials', () => {
  test('"-._~" reach a provider that decodes nothing', async () => {
    accepts = (basic) => basic === `${CLIENT_ID}:GOCSPX-a_b`;
    expect((await signIn('dashes')).role).toBe('viewer');
  });

  test.each([
    ['decodes them', 'rolegate:a%2Bb%2Fc%3D%25%20d', 'viewer'],
    ['does not', 'rolegate:a+b/c=% d', 'viewer'],
    ['has another secret', 'rolegate:other', undefined],
  ])('other signs, at a provider that %s', async (_, wanted, role) => {
    accepts = (basic) => basic === wanted;
    expect((await signIn('signs')).role).toBe(role);
  });

  test('Google gets them in the body', async () => {
    accepts = (basic, body) => basic === '' && body.client_secret === 'scripted-client-secret';
    expect((await signIn('google', { hd: 'acme.example' })).role).toBe('viewer');
  });
});

describe('discovery_url', () => {
  test('is fetched with its query, in place of the issuer', async () => {
    expect((await signIn('keycloak')).role).toBe('viewer');
  });

  test('the document and the token must still name the issuer', async () => {
    expect((await signIn('impostor')).reason).toBe('wrong_issuer');
    expect((await signIn('keycloak', { iss: picky.issuer })).reason).toBe('wrong_issuer');
  });

  test("Microsoft's hosts are no exception", async () => {
    const stranger = { iss: entra(TENANTS[1]), tid: TENANTS[1], oid: 'stranger' };
    expect((await signIn('common', stranger)).reason).toBe('wrong_issuer');
    expect((await signIn('b2c', { iss: ISSUERS.keycloak })).reason).toBe('wrong_issuer');
  });

  test('a new one ends the sessions that the old one gave', async () => {
    const settings = picky.connection('moving', connections.keycloak);
    await acme.admin.post('/connections', settings);
    const said = { email: 'moving@acme.example', iss: ISSUERS.keycloak };
    const { session } = await picky.signIn(world.gateway, 'acme', said, { connection: 'moving' });
    expect((await acme.session(session)).active).toBe(true);
    await acme.admin.put('/connections/moving', { ...settings, discovery_url: connections.quiet.discovery_url });
    expect(await acme.session(session)).toEqual({ active: false });
  });

  test('the stored secret is not sent to a new one', async () => {
    const { client_secret, ...settings } = picky.connection('made');
    await acme.admin.post('/connections', { ...settings, client_secret });
    const moved = { ...settings, discovery_url: connections.keycloak.discovery_url };
    expect((await acme.admin.put('/connections/made', moved)).body).toMatchObject({ field: 'client_secret' });
    expect((await acme.admin.put('/connections/made', { ...moved, client_secret })).status).toBe(200);
  });
});

describe('groups that are not a list of text', () => {
  const authors = { Admins: { 4711: 'acme.example' } };

  test.each([
    ['sso', { [ZITADEL]: authors }, 'admin'],
    ['sso', { [ZITADEL]: [authors] }, 'admin'],
    ['sso', { 'cognito:groups': ['Admins'] }, 'admin'],
    ['sso', { role: { id: '1' }, roles: ['Admins'] }, 'admin'],
    ['teams', { teams: authors }, 'admin'],
    ['teams', { teams: { Admins: true } }, 'admin'],
    ['fields', { teams: [{ name: 'Staff' }, { name: 'Admins', id: 7 }] }, 'admin'],
    ['roles', { [ZITADEL]: { analyst: { 4711: 'acme.example' } } }, 'analyst'],
    ...[false, null, 'no', 0, [], {}, [false], { member: false }].map((value) => [
      'teams',
      { teams: { Admins: value } },
      'viewer',
    ]),
    ['teams', { teams: { name: 'Staff', Admins: true } }, 'viewer'],
    ['sso', { group: { admins: { bob: 'bob@acme.example' } } }, 'viewer'],
    ['named', { 'https://acme.example/user_metadata': { 'x/groups': ['Admins'] } }, 'viewer'],
    ['named', { 'https://partner.example/groups': ['Admins'] }, 'viewer'],
    ['teams', { teams: [{ name: 'Staff', Admins: { count: 2 } }] }, 'viewer'],
  ])('at %s, %j gives %s', async (connection, claims, role) =>
    expect((await signIn(connection, claims)).role).toBe(role),
  );

  test.each([
    ['teams', {}, 'No attribute named \\"teams\\" arrived'],
    ['roles', {}, `No attribute named \\"${ZITADEL}\\" arrived`],
    ['teams', { teams: [{ id: '1', name: 'Admins' }] }, 'Name one of its fields: teams.id, teams.name'],
    ['sso', { roles: authors }, 'set groups_attribute to its own name'],
    ['sso', { groups: [{ display: 'Admins' }] }, 'Name one of its fields: groups.display'],
  ])('at %s, %j leaves a trace', async (connection, claims, words) => {
    expect((await signIn(connection, claims)).role).toBe('viewer');
    expect(await lastTrace()).toContain(words);
  });
});

test('an object under a usual name does not stand in for groups that could not be fetched', async () => {
  const said = { email: 'kept@acme.example', email_verified: true, role: { id: '1' } };
  expect((await picky.signIn(world.gateway, 'acme', said, { userinfo: 500 })).page.reason).toBe('groups_unknown');
});

describe('signing out', () => {
  const RETURN_TO = 'https://app.acme.example/bye';
  async function signOut(connection) {
    const { browser, session } = await signIn(connection);
    const form = await browser.send(`/logout?return_to=${RETURN_TO}`);
    const { location } = await browser.submit(form, {}, { until: () => true });
    expect(await acme.session(session)).toEqual({ active: false });
    return { browser, location };
  }

  test('Cognito gets logout_uri, and the browser finds its way on without a state', async () => {
    const { browser, location } = await signOut('cognito');
    const logout_uri = `${world.gateway.url}/sso/acme/cognito/signed-out`;
    expect(Object.fromEntries(new URL(location).searchParams)).toEqual({ client_id: 'rolegate', logout_uri });
    expect((await browser.send(logout_uri)).location).toBe(RETURN_TO);
  });

  test('single_logout: false leaves the provider out', async () => {
    expect((await signOut('keycloak')).location).toContain(`${picky.issuer}/logout?`);
    expect((await signOut('quiet')).location).toBe(RETURN_TO);
  });
});

describe('browsers', () => {
  const PAGE_LOAD = { headers: { 'sec-fetch-dest': 'document' } };
  const START = '/sso/acme/sso/login?return_to=/logout';
  const answer = ({ location }) => picky.authorize(location, { email: 'tabs@acme.example' });

  test('two tabs that begin with no cookie both finish', async () => {
    const browser = new Browser(world.gateway);
    const tabs = [await browser.send(START, { withCookies: false }), await browser.send(START, { withCookies: false })];
    for (const tab of tabs) expect((await browser.send(answer(tab))).location).toBe(`${world.gateway.url}/logout`);
  });

  test('so do two forms, and one that has outlived its cookie is shown again', async () => {
    const browser = new Browser(world.gateway);
    const open = () => browser.send('/login/acme/password', { withCookies: false });
    const [first] = [await open(), await open()];
    const typed = { email: 'nobody@acme.example', password: 'not the password' };
    expect((await browser.submit(first, typed)).status).toBe(400);
    browser.cookies().clear();
    const again = await browser.submit(first, typed);
    expect([again.status, (await browser.submit(again, typed)).status]).toEqual([403, 400]);
  });

  test('a sign-in that is over begins again three times at most, and its answer is not used', async () => {
    const [browser, other] = [new Browser(world.gateway), new Browser(world.gateway)];
    await browser.send(START, PAGE_LOAD);
    const foreign = answer(await other.send(START));
    const resumed = await browser.send(foreign, PAGE_LOAD);
    expect([resumed.location, browser.session]).toEqual([
      `${world.gateway.url}/sso/acme/sso/login?again=1&return_to=%2Flogout`,
      undefined,
    ]);
    for (let tab = 0; tab < 3; tab++) await browser.send((await browser.send(foreign, PAGE_LOAD)).location, PAGE_LOAD);
    expect((await browser.send(foreign, PAGE_LOAD)).reason).toBe('wrong_browser');
  });

  test('it still asks for a fresh sign-in', async () => {
    const browser = new Browser(world.gateway);
    await browser.send(`${START}&prompt=login`, PAGE_LOAD);
    expect((await browser.send('/sso/acme/sso/callback?state=old', PAGE_LOAD)).location).toContain('prompt=login');
  });

  test('a planted note leads nowhere else', async () => {
    const { browser } = await signIn('sso');
    browser.cookies().set('rolegate_sign_in', 'return_to=https://elsewhere.example');
    expect((await browser.send('/sso/acme/sso/callback?state=old', PAGE_LOAD)).location).toBe(
      `${world.gateway.url}/console`,
    );
  });

  test('of several session cookies, the newest of ours counts', async () => {
    const [old, fresh] = [await signIn('sso'), await signIn('sso', { groups: ['Admins'] })];
    const cookie = [old.session, fresh.session, 'foreign'].map((value) => `rolegate_session=${value}`).join('; ');
    const { headers } = await world.gateway.request('GET', '/forward-auth/acme-app', { headers: { cookie } });
    expect(headers.get('x-auth-role')).toBe('admin');
  });
});
