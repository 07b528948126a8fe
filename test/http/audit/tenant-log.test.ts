import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { readPublicKey, verifyExport } from '../../../src/audit/verify-export.js';
import { runCli } from '../../support/processes.js';
import { useWorld } from '../../support/world.js';
import { events, keyClient, ok, person, refused } from '../admin/support.js';

const world = useWorld({ acme: { role_set: 'catalog' }, edited: {} });
const { acme, edited } = world;
let bo, auditor;

function save(name, content) {
  const path = join(world.gateway.folder, name);
  writeFileSync(path, content);
  return path;
}

beforeAll(async () => {
  bo = await acme.signIn('bo');
  await ok(acme.admin.patch(`/users/${bo.id}`, { role: 'approver', reason: 'Covers for Zoë' }));
  auditor = (await person(acme, 'audrey', 'auditor')).admin;
});

describe('reading', () => {
  test('filters by type, actor, target, request and time', async () => {
    const [change] = await events(acme, { event_type: 'user.role_changed', target: bo.id, actor: 'ops' });
    expect(change).toMatchObject({ data: { old_role: 'user', new_role: 'approver' }, detail: { ip: '127.0.0.1' } });
    const together = await events(acme, { request_id: change.request_id });
    expect(together.map((event) => event.event_type)).toEqual(['user.role_changed', 'user.override_set']);
    const all = await events(acme, {});
    expect(await events(acme, { since: change.time })).toEqual(all.filter(({ time }) => time >= change.time));
    expect(await events(acme, { until: change.time })).toEqual(all.filter(({ time }) => time < change.time));
    await refused(acme.admin.get('/audit?since=yesterday'), 400, 'invalid_request');
    await refused(acme.admin.get('/audit?cursor=x'), 400, 'invalid_request');
  });

  test('an auditor sees no sensitive detail, in any form', async () => {
    for (const path of ['/audit', '/audit/export', '/audit/export?format=csv']) {
      expect((await acme.admin.get(path)).text).toContain('Covers for Zoë');
      const { text } = await auditor.get(path);
      expect(text).toContain('user.override_set');
      expect(text).not.toMatch(/Covers for|127\.0\.0\.1"|"detail_salt":"/);
    }
  });

  test('audit:read_own shows only events by or about oneself, a page at a time', async () => {
    const cy = await person(acme, 'cy', 'user');
    const own = (await events(acme, {})).filter(({ actor, target }) => actor.id === cy.id || target.id === cy.id);
    const seen = [];
    for (let cursor = ''; cursor !== null;) {
      const { data, meta } = (await cy.admin.get(`/audit?limit=1${cursor && `&cursor=${cursor}`}`)).body;
      expect(meta.total).toBe(own.length);
      seen.push(...data.map(({ sequence }) => sequence));
      cursor = meta.next_cursor;
    }
    expect(seen).toEqual(own.map(({ sequence }) => sequence));
    expect(await ok(cy.admin.get(`/audit?target=${bo.id}`))).toEqual([]);
    expect(await ok(cy.admin.get('/audit?actor=ops'))).toMatchObject([{ target: { id: cy.id } }]);
  });

  test('CSV keeps text as text', async () => {
    for (const name of ['=1+1', '@SUM(A1)', 'a;=b', 'say "hi", Zoë'])
      await ok(acme.admin.post('/keys', { name, role: 'user' }));
    const { text, headers } = await acme.admin.get('/audit/export?format=csv&event_type=key.created');
    expect(headers.get('content-type')).toBe('text/csv; charset=utf-8');
    expect(text).toMatch(/^sequence,time,event_type,.*hash\r\n/);
    for (const cell of [`'=1+1`, `'@SUM(A1)`, '"a;=b"', '"say ""hi"", Zoë"']) expect(text).toContain(`,${cell},`);
  });
});

describe('verifying an export offline', () => {
  let lines, key;
  const verify = (content, ...more) =>
    runCli(['audit', 'verify', '--file', save('log.jsonl', content), '--public-key', key, ...more]);
  beforeAll(async () => {
    lines = (await auditor.get('/audit/export')).text.trim().split('\n');
    key = save('key.pem', (await ok(auditor.get('/audit/public-key'))).public_key);
  });

  test('passes a redacted one, a full one, and one that Windows saved', async () => {
    const sound = { code: 0, stdout: `The chain is sound: ${lines.length - 1} events.\n` };
    expect(await verify(lines.join('\n'))).toMatchObject(sound);
    const { text } = await acme.admin.get('/audit/export');
    expect(await verify(Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'))).toMatchObject(sound);
    expect((await world.gateway.cli('audit', 'public-key')).stdout).toBe(
      (await ok(auditor.get('/audit/public-key'))).public_key,
    );
  });

  test.each([
    ['an edit', (all) => all.with(2, all[2].replace('"label":"', '"label":"x')), /^Event 3 was altered\./],
    ['invented detail', (all) => all.with(2, all[2].replace('"detail":null', '"detail":{}')), /^Event 3 was altered\./],
    ['a removal', (all) => all.toSpliced(2, 1), /^Event 3 is missing or out of order/],
    ['a swap', (all) => all.with(1, all[2]).with(2, all[1]), /^Event 2 is missing or out of order/],
    ['a cut tail', (all) => [...all.slice(0, 4), all.at(-1)], /^Event 5 is missing: .* tail was cut/],
    ['a lost checkpoint', (all) => all.slice(0, 4), /no checkpoint after event 4/],
    ['an addition', (all) => [...all, all[0]], /added after the checkpoint/],
    [
      'a moved checkpoint',
      (all) => [...all.slice(0, 4), all.at(-1).replace(/"sequence":\d+/, '"sequence":4')],
      /checkpoint was altered/,
    ],
  ])('names %s', async (_, alter, message) => {
    const file = save('altered.jsonl', alter(lines).join('\n'));
    expect((await verifyExport(file, [readPublicKey(key)], [])).problem).toMatch(message);
  });

  test('an older export fails against a later checkpoint', async () => {
    await keyClient(world, acme.admin, 'user');
    const saved = save('checkpoint.json', (await auditor.get('/audit/checkpoint')).text);
    expect((await verify(lines.join('\n'), '--checkpoint', saved)).stderr).toMatch(`Event ${lines.length} is missing`);
    expect((await verify((await auditor.get('/audit/export')).text, '--checkpoint', saved)).code).toBe(0);
    expect((await verify((await edited.admin.get('/audit/export')).text, '--checkpoint', saved)).stderr).toMatch(
      'another tenant',
    );
  });
});

test('a database rolled back or edited is found out, and gets no signature', async () => {
  const { sql, cli } = world.gateway;
  const [head] = await sql("SELECT * FROM tenants WHERE slug = 'edited'");
  await keyClient(world, edited.admin, 'viewer');
  const saved = save('later.json', (await edited.admin.get('/audit/checkpoint')).text);
  await sql('DELETE FROM audit_events WHERE tenant_id = ? AND sequence > ?', [head.id, head.audit_sequence]);
  const setHead = (mac) =>
    sql('UPDATE tenants SET audit_sequence = ?, audit_hash = ?, audit_mac = ? WHERE id = ?', [
      head.audit_sequence,
      head.audit_hash,
      mac,
      head.id,
    ]);
  const lastLine = async () => JSON.parse((await edited.admin.get('/audit/export')).text.trim().split('\n').at(-1));

  await setHead('forged');
  await refused(edited.admin.get('/audit/checkpoint'), 409, 'audit_chain_damaged');
  expect((await lastLine()).problem).toMatch('without the secret');

  await setHead(head.audit_mac);
  expect((await cli('audit', 'verify', '--tenant', 'edited', '--checkpoint', saved)).stderr).toMatch('tail was cut');

  const copied = `time, event_type, actor_type, actor_id, actor_label, target_type, target_id, target_label, data, detail,
    detail_salt, previous_hash, hash, tenant_id`;
  await sql(
    `INSERT INTO audit_events (sequence, ${copied}) SELECT 9000, ${copied} FROM audit_events WHERE tenant_id = ? AND sequence = 1`,
    [head.id],
  );
  expect(await cli('audit', 'verify', '--tenant', 'edited')).toMatchObject({
    code: 1,
    stderr: 'Event 9000 was added by someone without the secret.\n',
  });

  await sql("UPDATE audit_events SET actor_label = 'x' WHERE tenant_id = ? AND sequence = 2", [head.id]);
  expect(await lastLine()).toEqual({ problem: 'Event 2 was altered.' });
  expect(await cli('audit', 'verify', '--tenant', 'edited')).toMatchObject({
    code: 1,
    stderr: 'Event 2 was altered.\n',
  });
});
