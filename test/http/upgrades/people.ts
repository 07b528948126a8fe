// What callers can see of the people in releases/1.0.0-people. The answers beside its dumps were recorded with this.
import { expect } from 'vitest';

async function succeeds(request) {
  const reply = await request;
  expect(reply.status, reply.text).toBe(200);
  return reply;
}

/** `acme` is a `tenantClient`. `users`, `groups` and `sessions` map names to ids and cookies. */
export async function observePeople(acme, publicUrl, { users, groups, sessions }) {
  const each = async (named, read) =>
    Object.fromEntries(await Promise.all(Object.entries(named).map(async ([name, id]) => [name, await read(id)])));
  async function resource(path) {
    const { status, headers, text } = await acme.scim.get(path);
    if (status !== 200) return { status };
    return { status, etag: headers.get('etag'), body: JSON.parse(text.replaceAll(publicUrl, '')) };
  }
  const listed = (await succeeds(acme.admin.get('/users?limit=100'))).body.data;
  return {
    listed: listed.map(({ id, email, name, status, role }) => ({ id, email, name, status, role })),
    access: await each(users, async (id) => (await succeeds(acme.admin.get(`/users/${id}/access`))).body.data),
    sessions: await each(sessions, acme.session),
    scimUsers: await each(users, (id) => resource(`/Users/${id}`)),
    scimGroups: await each(groups, (id) => resource(`/Groups/${id}`)),
    audit: (await succeeds(acme.admin.get('/audit/export'))).text
      .split('\n')
      .filter(Boolean)
      .flatMap((line) => JSON.parse(line).hash ?? []),
  };
}
