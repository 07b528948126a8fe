// The audit log after erasures: what is left of an event, and what verification still catches.
import { createHash } from 'node:crypto';
import { get } from 'node:http';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { beforeAll, describe, expect, test } from 'vitest';
import { canonicalJson } from '../../../../dist/platform/crypto/canonical-json.js';
import { secretFor } from '../../../support/gateway.js';
import { useWorld } from '../../../support/world.js';
import { directoryOf } from '../../scim/client.js';
import {
  deactivateAndErase,
  expectSoundLog,
  exportOf,
  ok,
  parseLines,
  rowsHolding,
  saveFile,
  verifyFile,
  verifyStored,
} from './support.js';

const world = useWorld({ acme: {}, beta: {}, busy: {}, rush: {} });
const { acme, beta, busy, rush } = world;

/** As docs/audit.md gives it. */
function rehashed(event) {
  const { sequence, previous_hash } = event.erasure;
  const form = { ...event, detail: undefined, detail_salt: undefined, erasure: { sequence, previous_hash } };
  return {
    ...event,
    erasure: { ...form.erasure, hash: createHash('sha256').update(canonicalJson(form)).digest('hex') },
  };
}

const redactedForm = (event) => ({
  ...event,
  actor: { ...event.actor, label: '' },
  target: { ...event.target, label: '' },
  data: {},
  detail_digest: '',
  detail: null,
  detail_salt: null,
});

describe('after an erasure', () => {
  let before, after, leaver, redacted, erasure;

  beforeAll(async () => {
    leaver = await acme.signIn('jo');
    await acme.signIn('bo');
    await ok(acme.admin.delete(`/users/${leaver.id}`));
    before = await exportOf(acme);
    await ok(acme.admin.post(`/users/${leaver.id}/erase`));
    after = await exportOf(acme);
    redacted = after.filter((event) => event.erasure);
    erasure = after.at(-2);
  });

  const problemWith = async (event) => {
    const { code, stderr } = await verifyFile(world.gateway, acme, after.with(event.sequence - 1, event));
    expect(code).toBe(1);
    return stderr;
  };

  test('their events keep their hashes, type, time and ids, and all others are as they were', () => {
    expect(before.filter((event) => 'erasure' in event)).toEqual([]);
    const link = expect.objectContaining({ sequence: erasure.sequence });
    const expected = before
      .slice(0, -1)
      .map((event) => (event.target.id === leaver.id ? { ...redactedForm(event), erasure: link } : event));
    expect(after.slice(0, -2)).toEqual(expected);
    expect(redacted.map(rehashed)).toEqual(redacted);
    expect(erasure).toMatchObject({
      event_type: 'user.erased',
      actor: { type: 'key', id: 'ops' },
      target: { id: leaver.id },
      data: { redacted_events: redacted.length, redacted_hash: redacted.at(-1).erasure.hash },
    });
  });

  test('the log verifies against a checkpoint from before, and says how much is redacted', async () => {
    await expectSoundLog(world.gateway, acme, '--checkpoint', saveFile(world.gateway, 'saved.json', before.slice(-1)));
    expect((await verifyStored(world.gateway, acme)).stdout).toContain(
      `Erasures have redacted ${redacted.length} events.`,
    );
  });

  test('lists and the CSV export show the redacted events', async () => {
    expect(await ok(acme.admin.get(`/audit?target=${leaver.id}`))).toEqual([erasure, ...redacted.toReversed()]);
    const csv = (await acme.admin.get('/audit/export?format=csv')).text;
    expect(csv).not.toContain(leaver.email);
    for (const { request_id, hash } of redacted) expect(csv).toContain(`user,${leaver.id},,${request_id},{},,${hash}`);
  });

  test('an edit to a redacted event is found, even with its hash made again', async () => {
    const [first, last] = [redacted[0], redacted.at(-1)];
    expect(await problemWith({ ...first, event_type: 'user.updated' })).toContain(
      `Event ${first.sequence} was altered`,
    );
    expect(await problemWith(rehashed({ ...first, data: { role: 'x' } }))).toContain(
      `Event ${first.sequence} was altered`,
    );
    expect(await problemWith(rehashed({ ...first, event_type: 'user.updated' }))).toContain(
      `Event ${first.sequence} or `,
    );
    expect(await problemWith(rehashed({ ...last, time: first.time }))).toContain(
      `Event ${last.sequence} was redacted, and no erasure`,
    );
  });

  test('a redaction that no erasure vouches for is found', async () => {
    const forged = redactedForm(after[0]);
    const claiming = (sequence) => rehashed({ ...forged, erasure: { sequence, previous_hash: '0'.repeat(64) } });
    expect(await problemWith(forged)).toContain('Event 1 was altered');
    expect(await problemWith(claiming(erasure.sequence))).toContain('Event 1 or ');
    for (const sequence of [1, 2, erasure.sequence + 1])
      expect(await problemWith(claiming(sequence))).toContain('Event 1 was redacted, and no erasure vouches for it');
  });

  test.each([
    ['actor_id', 'someone'],
    ['target_label', 'jo@acme.example'],
    ['detail', '{"ip":"192.0.2.1"}'],
    ['erasure', null],
  ])('a change to %s of a stored redacted event is found', async (column, value) => {
    const { sql } = world.gateway;
    const { sequence, hash } = redacted[0];
    const [row] = await sql('SELECT * FROM audit_events WHERE hash = ?', [hash]);
    const set = (to) => sql(`UPDATE audit_events SET ${column} = ? WHERE hash = ?`, [to, hash]);
    await set(value);
    const [verdict, lines] = [await verifyStored(world.gateway, acme), await exportOf(acme)];
    await set(row[column]);
    expect(verdict).toMatchObject({ code: 1, stderr: expect.stringContaining(`Event ${sequence} was altered`) });
    expect(lines.at(-1)).toEqual({ problem: `Event ${sequence} was altered.` });
  });
});

test('the admin who erased someone can be erased in turn', async () => {
  const admin = await beta.signIn('first.admin', { groups: ['Admins'] });
  await beta.signIn('second.admin', { groups: ['Admins'] });
  const leaver = await beta.signIn('leaver');
  await ok(admin.browser.admin.patch(`/users/${leaver.id}`, { role: 'analyst' }));
  await deactivateAndErase(beta, leaver.id, admin.browser.admin);
  const earlier = await exportOf(beta);
  await deactivateAndErase(beta, admin.id);
  const later = await exportOf(beta);

  for (const event of earlier.filter(({ erasure }) => erasure)) expect(later[event.sequence - 1]).toEqual(event);
  const first = earlier.at(-2);
  expect(later[first.sequence - 1]).toMatchObject({ actor: { id: admin.id, label: '' }, data: first.data });
  expect(await rowsHolding(world.gateway, ['first.admin', 'leaver@'])).toEqual({});
  await expectSoundLog(world.gateway, beta);
});

test('events that share a commit with the erasure are redacted too', async () => {
  const scim = directoryOf(rush);
  for (const round of [1, 2, 3, 4, 5]) {
    const user = await scim.user({ userName: `racer${round}@rush.example` });
    await ok(rush.admin.delete(`/users/${user.id}`));
    let erasing = true;
    const renames = [1, 2, 3, 4].map(async (lane) => {
      for (let count = 0; erasing; count++)
        await scim.tryChange(user, { op: 'replace', path: 'displayName', value: `Racer ${lane}x${count}` });
    });
    await ok(rush.admin.post(`/users/${user.id}/erase`)).finally(() => (erasing = false));
    await Promise.all(renames);
  }
  expect(await rowsHolding(world.gateway, ['racer'])).toEqual({});
  await expectSoundLog(world.gateway, rush);
});

test('an export that an erasure of 20,000 events overtakes still verifies', { timeout: 180_000 }, async () => {
  const { gateway } = world;
  const admin = await busy.signIn('busy.admin', { groups: ['Admins'] });
  await busy.signIn('other.admin', { groups: ['Admins'] });
  const scim = directoryOf(busy);
  const members = await Promise.all(Array.from({ length: 200 }, () => scim.user()));
  await scim.group(members, { displayName: 'Staff' });
  for (let round = 0; round < 50; round++) {
    const rule = await ok(admin.browser.admin.post('/rules', { group: 'Staff', role: 'analyst' }));
    await ok(admin.browser.admin.delete(`/rules/${rule.id}`));
  }
  await ok(busy.admin.delete(`/users/${admin.id}`));

  // The export is far larger than the sockets' buffers, so the server waits until the reply is read.
  const headers = { authorization: `Bearer ${secretFor('busy-admin')}` };
  const [response] = await once(get(`${gateway.url}/api/v1/admin/audit/export`, { headers }), 'response');
  await once(response, 'readable');
  await ok(busy.admin.post(`/users/${admin.id}/erase`));
  const lines = parseLines(await text(response));

  const theirs = lines.filter(({ actor }) => actor?.id === admin.id);
  expect([theirs[0].actor.label, theirs.at(-1).actor.label]).toEqual([admin.email, '']);
  expect(lines.at(-2).data.redacted_events).toBeGreaterThan(20_000);
  expect(await verifyFile(gateway, busy, lines)).toMatchObject({ code: 0 });
  expect(await rowsHolding(gateway, ['busy.admin'])).toEqual({});
  expect(await verifyStored(gateway, busy)).toMatchObject({ code: 0 });
});
