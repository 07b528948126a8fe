// Fills the demo's tenant with users, groups, rules and sign-ins, through the same routes that real clients use.
import { COLLEAGUES, IN_DIRECTORY, RULES, type Employee } from './company.js';

const ENTERPRISE = 'urn:ietf:params:scim:schemas:extension:enterprise:2.0:User';

type Send = (method: string, path: string, body: object) => Promise<{ id: string }>;

function client(base: string, key: string): Send {
  return async (method, path, body) => {
    const headers = { authorization: `Bearer ${key}`, 'content-type': 'application/json' };
    const reply = await fetch(base + path, { method, headers, body: JSON.stringify(body) });
    if (!reply.ok) throw new Error(`${method} ${path} gave ${reply.status}: ${await reply.text()}`);
    return (await reply.json()) as { id: string };
  };
}

/** Pushes the users and groups over SCIM. Returns a map from each person's OIDC subject to their user id. */
async function pushDirectory(scim: Send): Promise<Map<string, string>> {
  const ids = new Map<string, string>();
  for (const { sub, name, email, department } of IN_DIRECTORY) {
    const user = {
      userName: email,
      externalId: sub,
      displayName: name,
      emails: [{ value: email }],
      [ENTERPRISE]: { department },
    };
    ids.set(sub, (await scim('POST', '/Users', user)).id);
  }
  for (const displayName of new Set(IN_DIRECTORY.flatMap(({ groups }) => groups))) {
    const members = IN_DIRECTORY.filter(({ groups }) => groups.includes(displayName)).map(({ sub }) => ({
      value: ids.get(sub),
    }));
    await scim('POST', '/Groups', { displayName, members });
  }
  return ids;
}

/** Signs the employee in. It follows redirects as a browser would, and picks their account on the provider's page. */
async function signIn(gatewayUrl: string, { sub }: Employee): Promise<void> {
  const cookies = new Map<string, string>();
  for (let url: URL | null = new URL('/sso/acme/demo/login?return_to=/healthz', gatewayUrl); url;) {
    const choice = url.pathname.startsWith('/interaction/') && {
      method: 'POST',
      body: new URLSearchParams({ account: sub }),
    };
    const reply: Response = await fetch(url, {
      ...choice,
      redirect: 'manual',
      headers: { cookie: [...cookies.values()].join('; ') },
    });
    await reply.body?.cancel();
    for (const [pair = ''] of reply.headers.getSetCookie().map((header) => header.split(';')))
      cookies.set(pair.split('=')[0] ?? '', pair);
    const location = reply.headers.get('location');
    url = location === null ? null : new URL(location, url);
  }
}

export async function seed(gatewayUrl: string, keys: { scim: string; admin: string }): Promise<Map<string, string>> {
  const scim = client(`${gatewayUrl}/scim/v2`, keys.scim);
  const admin = client(`${gatewayUrl}/api/v1/admin`, keys.admin);
  const ids = await pushDirectory(scim);
  const colleague = (index: number): string => ids.get(COLLEAGUES[index]?.sub ?? '') ?? '';
  const inAWeek = new Date(Date.now() + 7 * 24 * 3600_000).toISOString();

  for (const rule of RULES) await admin('POST', '/rules', rule);
  await admin('POST', '/roles', {
    id: 'helpdesk',
    name: 'Help desk',
    inherits: ['viewer'],
    permissions: ['users:read', 'users:manage'],
  });
  await admin('PATCH', `/users/${colleague(4)}`, { role: 'helpdesk', reason: 'Runs onboarding' });
  await admin('PATCH', `/users/${colleague(1)}`, {
    role: 'policy_author',
    reason: 'Covers the policy review',
    expires_at: inAWeek,
  });
  await admin('PUT', `/scopes/production/members/${colleague(2)}`, { role: 'analyst' });
  await admin('POST', `/users/${colleague(3)}/grants`, {
    resource_type: 'policy',
    resource_id: 'pricing',
    permissions: ['policies:write'],
  });
  await admin('POST', '/users', { email: 'auditor@partner.example', role: 'viewer' });
  await admin('POST', '/users', { email: 'new.starter@acme.example', role: 'analyst' });
  await scim('PATCH', `/Users/${colleague(10)}`, { Operations: [{ op: 'replace', path: 'active', value: false }] });
  // This includes the user who was just deactivated, so that the console has a refused sign-in to show.
  for (const person of COLLEAGUES.slice(0, 24)) await signIn(gatewayUrl, person);
  return ids;
}
