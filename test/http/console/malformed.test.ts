import { deflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { LINK_PATHS } from '../../../src/people/credentials/one-time-links.js';
import { Browser } from '../../support/browser.js';
import { cookiesOf, useClosedWorld, useMalformedInput } from '../../support/malformed.js';
import { metadataXml, newSamlKey } from '../../support/saml-provider.js';

const PATIENCE = 900_000;
const samlKey = await newSamlKey();
const world = await useClosedWorld({
  acme: {},
  globex: (provider) => ({
    connections: [
      provider.connection(),
      {
        id: 'saml',
        protocol: 'saml',
        metadata_xml: metadataXml({ entityId: 'urn:idp', url: provider.issuer, keys: [samlKey] }),
      },
    ],
  }),
});
const expectNo5xx = useMalformedInput(world);

const attribute = (tag, name) =>
  new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1].replaceAll('&amp;', '&').replaceAll('&quot;', '"');

function fillIn(name) {
  if (/url|uri|issuer|origin/.test(name)) return `${world.provider.issuer}/x`;
  return (
    { email: 'new@acme.example', emails: 'new@acme.example', domain: 'new.example', password: 'correct horse battery' }[
      name
    ] ?? 'sample'
  );
}

/** Each form of a page as a route, with its fields as they stand or else filled in. */
function* formsOf(page, headers) {
  for (const [, tag, inside] of page.text.matchAll(/(<form[^>]*>)(.*?)<\/form>/gs)) {
    const { pathname: path, searchParams } = new URL(attribute(tag, 'action') ?? '', page.url);
    const fields = {};
    for (const [control] of inside.matchAll(/<(?:input|textarea)[^>]*>|<select.*?<\/select>/gs)) {
      const name = attribute(control, 'name');
      const isOptional = !/\srequired|^<select/.test(control);
      const value = attribute(control, 'value');
      if (value?.startsWith('http')) fields[name] = fillIn('url');
      if (name) fields[name] ??= value || (isOptional ? '' : fillIn(name));
    }
    const query = Object.fromEntries(searchParams);
    if (attribute(tag, 'method') !== 'post') yield { path, headers, query: { ...query, ...fields, cursor: '' } };
    else yield { method: 'POST', path, headers, query, form: { ...fields, ...(query.do && { confirmed: 'yes' }) } };
  }
}

/** One page of each shape that links lead to, and one form of each kind on them. */
async function crawl(browser, starts, mayFollow) {
  const shapeOf = (path, query) => `${path.replace(/[\da-f-]{36}/g, '')} ${query.do ?? Object.keys(query).sort()}`;
  const [queue, pages, forms] = [[...starts], new Map(), new Map()];
  for (const address of queue) {
    const url = new URL(address, world.gateway.url);
    const query = Object.fromEntries(url.searchParams);
    if (pages.has(shapeOf(url.pathname, query))) continue;
    const page = await browser.send(url.href);
    const headers = { cookie: cookiesOf(browser), origin: world.gateway.url };
    const [, parent, last] = /^(.*\/)(.*)$/.exec(url.pathname);
    pages.set(shapeOf(url.pathname, query), { path: `${parent}{last}`, params: { last }, query, headers });
    for (const form of formsOf(page, headers)) {
      if (mayFollow(form.path)) forms.set(`${form.method} ${shapeOf(form.path, form.query)}`, form);
    }
    queue.push(...(page.text.match(/<a [^>]*>/g) ?? []).map((tag) => attribute(tag, 'href') ?? '').filter(mayFollow));
  }
  // Inner pages first, since what is done on an outer one may remove them.
  return [...pages.values(), ...[...forms.values()].reverse()];
}

test(
  'the console and the set-up pages',
  async () => {
    const { acme } = world;
    const { browser, id: self } = await acme.signIn('ada', { groups: ['Admins'] });
    const bo = await acme.signIn('bo');
    const url = `${world.provider.issuer}/x`;
    const made = async (path, body) => {
      const reply = await acme.admin.post(path, body);
      expect(reply.status, reply.text).toBe(201);
      return reply.body.data;
    };
    await acme.scim.post('/Groups', { displayName: 'Staff', members: [{ value: bo.id }] });
    await made('/scopes', { id: 'staging', kind: 'environment' });
    await made('/roles', { id: 'helper', permissions: ['users:read'] });
    await made('/connections', world.provider.connection('second'));
    await made('/directories', { id: 'second', name: 'Second' });
    await made('/reviews', { name: 'Spring' });
    await made(`/apps/${(await made('/apps', { id: 'wiki' })).id}/webhooks`, { id: 'hook', url });
    const link = await made('/setup-links', { name: 'IT' });

    const routes = await crawl(
      browser,
      ['/console'],
      (path) => path.startsWith('/console/') && !path.includes(self) && !path.startsWith('/console/account'),
    );
    const guest = new Browser(world.gateway);
    await guest.send(link.url);
    const setup = await crawl(guest, ['/setup'], (path) => path.startsWith('/setup/'));
    expect([routes.length > 60, setup.length > 5]).toEqual([true, true]);
    const statuses = await expectNo5xx([{ path: '/setup', query: { token: 'a' } }, ...setup, ...routes]);
    expect(statuses).toEqual(expect.arrayContaining([200, 303, 400, 403, 404]));
    expect((await browser.send('/console/users')).status).toBe(200);
  },
  PATIENCE,
);

test(
  'sign-in and account pages, signed in and not',
  async () => {
    const invite = (await world.globex.admin.post('/users', { email: 'new@globex.example', role: 'viewer' })).body.data;
    const { browser } = await world.globex.signIn('ada');
    const anywhere = (path) => /^\/(login|invite|mfa|account|reset|recover|first)/.test(path);
    const starts = [
      '/login?return_to=/a',
      '/login/globex',
      '/login/globex/password',
      '/login/globex/forgot-password?email=a',
    ];
    const links = [invite.invite_url, ...Object.values(LINK_PATHS).map((path) => `${path}?token=a`)];
    const headers = { cookie: cookiesOf(browser), origin: world.gateway.url };
    const own = await crawl(browser, ['/account/security', '/mfa/new', '/mfa', '/console/account'], anywhere);
    const csrf = own.find(({ form }) => form?.csrf).form.csrf;
    const credential = JSON.stringify({ id: 'a', rawId: 'a', type: 'public-key', response: {} });
    const posts = [
      ...['/mfa/code', '/mfa/passkey', '/mfa/passkey/options', '/mfa/new/passkey', '/mfa/new/passkey/options'],
      ...['/account/security/password', '/account/security/factors/{id}/remove', '/account/security/recovery-codes'],
    ].map((path) => ({
      method: 'POST',
      path,
      params: { id: 'a' },
      headers,
      form: { csrf, code: '123456', credential },
    }));
    const statuses = await expectNo5xx([
      ...(await crawl(new Browser(world.gateway), [...starts, ...links], anywhere)),
      ...own,
      ...posts,
      ...['/assets/{file}', '/{file}', '/api/{file}'].map((path) => ({
        path,
        params: { file: 'base.css' },
        spoil: ['range'],
      })),
      { path: '/logout', query: { return_to: '/a' }, headers },
      { method: 'POST', path: '/logout', form: { csrf, return_to: '/a' }, headers },
    ]);
    expect(statuses).toEqual(expect.arrayContaining([200, 303, 400, 403, 404]));
  },
  PATIENCE,
);

test(
  'the routes that providers send people and messages to',
  async () => {
    const browser = new Browser(world.gateway);
    const started = await browser.send('/sso/globex/sso/login');
    const state = new URL(started.location).searchParams.get('state');
    const xml = '<Response xmlns="urn:oasis:names:tc:SAML:2.0:protocol"/>';
    const redirected = {
      SAMLRequest: deflateRawSync(xml).toString('base64'),
      RelayState: 'a',
      SigAlg: 'a',
      Signature: 'a',
    };
    const posted = { SAMLResponse: btoa(xml), RelayState: 'a' };
    const start = { return_to: '/a', login_hint: 'a', invite: '' };
    const at = (connection) => (route) => ({
      ...route,
      path: `/sso/{tenant}/{connection}/${route.path}`,
      params: { tenant: 'globex', connection },
      headers: { cookie: cookiesOf(browser) },
    });
    const statuses = await expectNo5xx([
      ...[
        { path: 'login', query: start },
        { path: 'login', query: { test: 'a' } },
        { path: 'callback', query: { state, code: 'a', iss: world.provider.issuer } },
        { path: 'callback', query: { state, error: 'access_denied', error_description: 'a' } },
        { path: 'signed-out', query: { state } },
        { method: 'POST', path: 'backchannel-logout', form: { logout_token: await world.provider.sign({ sub: 'a' }) } },
      ].map(at('sso')),
      ...[
        { path: 'login', query: start },
        { path: 'metadata' },
        { path: 'acs', query: { answer: 'a' } },
        { path: 'slo', query: redirected },
        ...['acs', 'slo'].map((path) => ({ method: 'POST', path, form: posted })),
      ].map(at('saml')),
    ]);
    expect(statuses).toEqual(expect.arrayContaining([200, 400, 404]));
  },
  PATIENCE,
);
