// Walks /openapi.json, so a new admin route is covered with no change here.
import { beforeAll, expect, test } from 'vitest';
import { bearerClient, secretFor } from '../../support/gateway.js';
import { useWorld } from '../../support/world.js';
import { keyClient, ok, person, staffed } from './support.js';

const world = useWorld({ home: staffed('duties', 'reviewer'), rival: staffed('duties', 'reviewer') });
const { home, rival } = world;
let document, routes;
/** The id of one of home's objects, by the name of its collection. */
const ids = {};

function sample(schema, name = '') {
  const choice = (schema.anyOf ?? schema.oneOf)?.[0];
  if (choice) return sample(choice, name);
  if (schema.type === 'object') {
    const wanted = [...(schema.required ?? []), ...(schema.properties?.status ? ['status'] : [])];
    return Object.fromEntries(wanted.map((key) => [key, sample(schema.properties[key], key)]));
  }
  if (schema.type === 'array') return [sample(schema.items, name.replace(/s$/, ''))];
  const { issuer } = world.provider.connection();
  const byName = {
    role: 'auditor',
    into: ids.duplicates,
    email: 'x@home.example',
    permission: 'tools:read',
    domain: 'x.example',
    issuer,
    url: issuer,
  };
  return schema.const ?? schema.enum?.[0] ?? byName[name] ?? { integer: 1, boolean: true }[schema.type] ?? 'sample';
}

function call(client, { method, path, requestBody }) {
  const filled = path.replace(/([\w-]+)\/\{\w+\}/g, (_, collection) => `${collection}/${ids[collection] ?? 'sample'}`);
  return client[method](filled, requestBody && sample(requestBody.content['application/json'].schema));
}

/** One line for each route whose reply is not the expected one. */
async function exceptions(chosen, clientFor, expected) {
  const found = [];
  for (const route of chosen) {
    const { status, body } = await call(await clientFor(route), route);
    if (`${status} ${body?.code}` !== expected) found.push(`${route.method} ${route.path}: ${status} ${body?.detail}`);
  }
  return found;
}

const logLength = async () => (await home.admin.get('/audit?limit=1')).body.meta.total;

beforeAll(async () => {
  document = (await world.gateway.request('GET', '/openapi.json')).body;
  routes = Object.entries(document.paths)
    .filter(([path]) => path.startsWith('/api/v1/admin/'))
    .flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, route]) => ({ ...route, method, path: path.replace('/api/v1/admin', '') })),
    );
  const make = async (path, body) => (await ok(home.admin.post(path, body))).id;
  ids.users = ids.members = ids.invites = (await home.signIn('ada', { groups: ['Staff'] })).id;
  ids.duplicates = (await home.signIn('ada', { sub: 'twin', email_verified: false, groups: ['Staff'] })).id;
  expect(await ok(home.admin.get('/duplicates'))).toMatchObject([{ user_ids: [ids.users, ids.duplicates] }]);
  const user = `/users/${ids.users}`;
  ids.sessions = (await ok(home.admin.get(`${user}/sessions`)))[0].id;
  ids.assignments = await make(`${user}/assignments`, { role: 'auditor' });
  ids.grants = await make(`${user}/grants`, { resource_type: 'tool', resource_id: '1', permissions: ['tools:read'] });
  ids.scopes = await make('/scopes', { id: 'home-scope' });
  ids.roles = await make('/roles', { id: 'home-role' });
  ids.rules = await make('/rules', { group: 'Home', role: 'auditor' });
  ids.keys = await make('/keys', { name: 'home-key', role: 'auditor' });
  ids.reviews = await make('/reviews', {});
  ids.connections = ids.identities = await make('/connections', { ...world.provider.connection(), id: 'home-sso' });
  ids.domains = 'home.example';
  ids.apps = await make('/apps', { id: 'home-wiki', name: 'Home app' });
  ids.webhooks = await make(`/apps/${ids.apps}/webhooks`, {
    url: world.provider.connection().issuer,
    id: 'home-hook',
    events: ['user.updated'],
  });
  for (const route of routes.filter(({ method, path }) => method === 'post' && /^\/[\w-]+$/.test(path))) {
    ids[route.path.slice(1)] ??= (await call(home.admin, route)).body.data?.id;
  }
});

test('the document names each route once, with its permissions', () => {
  const operations = Object.values(document.paths).flatMap(Object.values);
  const names = operations.map(({ operationId }) => operationId);
  expect(names).toEqual([...new Set(names)]);
  expect(routes.length).toBeGreaterThan(80);
  expect(routes.filter((route) => route['x-permissions'].length === 0)).toEqual([]);
  expect(document.paths['/api/v1/admin/rules'].post).toMatchObject({
    'x-permissions': ['roles:manage'],
    parameters: [{ name: 'dry_run', in: 'query', required: false }],
    responses: { 200: {}, 201: {} },
  });
  expect(JSON.stringify(document)).not.toContain('#/$defs');
});

test.each([
  ['get', '/orphaned-directory-data', 'listOrphanedDirectoryData', 'listDirectoryLeftovers'],
  ['delete', '/orphaned-directory-data/{directory}', 'deleteOrphanedDirectoryData', 'deleteDirectoryLeftovers'],
])('%s %s is also documented under its older name', (method, path, id, olderId) => {
  const route = routes.find((each) => each.operationId === id);
  expect(route).toMatchObject({ method, path, tags: ['orphaned-directory-data'] });
  expect(routes.find((each) => each.operationId === olderId)).toEqual({
    ...route,
    operationId: olderId,
    path: path.replace('orphaned-directory-data', 'directory-leftovers'),
    tags: ['directory-leftovers'],
    summary: `${route.summary}. This is the older name of /orphaned-directory-data`,
  });
});

test.each([
  ['no key', undefined],
  ['an app key', secretFor('home-app')],
  ['a SCIM token', secretFor('home-scim')],
])('every route refuses %s', async (_, key) => {
  const client = bearerClient(world.gateway, key, '/api/v1/admin');
  expect(await exceptions(routes, () => client, '401 unauthenticated')).toEqual([]);
});

test('every route refuses someone who holds every permission but its own', async () => {
  const all = (await ok(home.admin.get('/permissions'))).map(({ key }) => key);
  const clients = new Map();
  const lacking = async ({ 'x-permissions': needed }) => {
    if (!clients.has(needed.join())) {
      const id = `lacking-${clients.size}`;
      await ok(home.admin.post('/roles', { id, permissions: all.filter((key) => !needed.includes(key)) }));
      clients.set(needed.join(), await keyClient(world, home.admin, id));
    }
    return clients.get(needed.join());
  };
  expect(await exceptions(routes, lacking, '403 missing_permission')).toEqual([]);
});

test('an auditor can change nothing', async () => {
  const auditors = [(await person(home, 'audrey', 'auditor')).admin, await keyClient(world, home.admin, 'auditor')];
  const before = await logLength();
  const writes = routes.filter(({ method }) => method !== 'get');
  for (const auditor of auditors) expect(await exceptions(writes, () => auditor, '403 missing_permission')).toEqual([]);
  expect(await logLength()).toBe(before);
});

test("another tenant's owner finds none of this tenant's objects, and changes none", async () => {
  const before = await logLength();
  const named = routes.filter(({ path }) => path.includes('{'));
  expect(await exceptions(named, () => rival.admin, '404 not_found')).toEqual([]);
  for (const route of routes.filter(({ method, path }) => method === 'get' && !path.includes('{'))) {
    const { text } = await call(rival.admin, route);
    for (const id of Object.values(ids)) if (id && id !== 'sample') expect(text, route.path).not.toContain(id);
  }
  for (const route of routes.filter(({ method, path }) => method !== 'get' && !path.includes('{'))) {
    expect((await call(rival.admin, route)).status, route.path).toBeLessThan(500);
  }
  expect(await logLength()).toBe(before);
});
