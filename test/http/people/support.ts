// Tenants whose people can be pushed and signed in with the same calls, whichever protocol and dialect they use.
import { afterAll, expect } from 'vitest';
import { bearerClient } from '../../support/gateway.js';
import { FORMATS, startSamlProvider } from '../../support/saml-provider.js';
import { useWorld } from '../../support/world.js';
import { directoryOf } from '../scim/client.js';
import { ok } from '../admin/support.js';

export const add = (...members) => ({ op: 'add', path: 'members', value: members.map(({ id }) => ({ value: id })) });
export const remove = ({ id }) => ({ op: 'remove', path: `members[value eq "${id}"]` });
export const set = (path, value) => ({ op: 'replace', path, value });

let count = 0;

/** Adds `PATCH` and `PUT`, which both take the fields to change. A PUT sends the rest back, as Okta does. */
function clientOf({ scim, slug }) {
  const directory = directoryOf({ scim, slug });
  const patch = (user, fields) => directory.change(user, ...Object.entries(fields).map((field) => set(...field)));
  const put = async (user, fields) => directory.replace(user, { ...(await directory.read(user)), ...fields });
  return {
    ...directory,
    PATCH: patch,
    PUT: put,
    // Directories see each other's names, so these are numbered across all of them.
    user: (fields = {}) => directory.user({ userName: `person${++count}@${slug}.example`, ...fields }),
    group: (members = [], fields = {}) => directory.group(members, { displayName: `Team ${++count}`, ...fields }),
  };
}

function companyOf(world, providers, slug, protocol) {
  const tenant = world[slug];
  const { admin } = tenant;
  const company = {
    ...tenant,
    directory: clientOf(tenant),
    /** An address that nobody has had. */
    address: (name, domain = `${slug}.example`) => `${name}${++count}@${domain}`,
    read: ({ id }, part = '') => ok(admin.get(`/users/${id}${part}`)),
    roleOf: async (user) => (await company.read(user)).role,
    promote: ({ id }, role = 'policy_author') => ok(admin.patch(`/users/${id}`, { role })),
    rule: (group, role, rest = {}) => ok(admin.post('/rules', { group, role, ...rest })),
    pairsOf: async ({ id }) =>
      (await ok(admin.get('/duplicates?limit=100'))).filter(({ user_ids }) => user_ids.includes(id)),

    /** The subject is also the address, unless the claims give one. Gives the user's `id`, or a `reason`. */
    async login(subject, claims = {}, { provider = providers[protocol], ...options } = {}) {
      const attributes = { email: subject, ...claims };
      const format = subject.includes('@') ? FORMATS.email : FORMATS.persistent;
      const asText = Object.entries(attributes).map(([name, value]) => [name, [value].flat().map(String)]);
      const said =
        protocol === 'saml' ? { nameId: subject, format, attributes: asText } : { sub: subject, ...attributes };
      const { page, session, browser } = await provider.signIn(world.gateway, slug, said, options);
      if (!session) return { reason: page.reason ?? page.status };
      const { user, role } = await tenant.session(session);
      return { id: user?.id, role, session, browser };
    },
    async addDirectory(id, connection = undefined) {
      const { credential } = await ok(admin.post('/directories', { id, connection }));
      const scim = bearerClient(world.gateway, credential.secret, '/scim/v2');
      return { id, ...clientOf({ scim, slug }) };
    },
    /** A new connection, and a directory of the same id that names it. */
    async addSource(settings = {}) {
      const id = `source-${++count}`;
      await ok(admin.post('/connections', providers[protocol].connection(id, settings)));
      const resettle = (changed, provider = providers[protocol]) =>
        ok(admin.put(`/connections/${id}`, provider.connection(id, changed)));
      const login = (subject, claims, options) => company.login(subject, claims, { connection: id, ...options });
      return { ...(await company.addDirectory(id, id)), login, resettle };
    },
  };
  return company;
}

/** `tenants` maps each slug to its settings. A slug that starts with "saml" signs in by SAML, and any other by OIDC. */
export async function useCompanies(tenants, options = undefined) {
  const saml = await startSamlProvider();
  afterAll(() => saml.stop());
  const protocolOf = (slug) => (slug.startsWith('saml') ? 'saml' : 'oidc');
  const settings = Object.entries(tenants).map(([slug, given]) => [
    slug,
    protocolOf(slug) === 'saml' ? { connections: [saml.connection()], ...given } : given,
  ]);
  const world = useWorld(Object.fromEntries(settings), options);
  const providers = {
    saml,
    get oidc() {
      return world.provider;
    },
  };
  const companies = Object.keys(tenants).map((slug) => [slug, companyOf(world, providers, slug, protocolOf(slug))]);
  return { world, providers, ...Object.fromEntries(companies) };
}

/** Checks that a sign-in was let in, as somebody other than these users, and with only the default role. */
export function expectNewcomer(signedIn, ...others) {
  expect(signedIn).toMatchObject({ id: expect.any(String), role: 'viewer' });
  expect(others.map(({ id }) => id)).not.toContain(signedIn.id);
}
