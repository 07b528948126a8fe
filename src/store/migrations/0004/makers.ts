// Fills the `maker` (creator) columns of tenants' SCIM credentials, app keys and webhook secrets, from the audit log.
import type { Database } from '../steps.js';

/** An admin key can create another. This is the longest such chain. */
const LONGEST_CHAIN = 4;

interface AuditEvent {
  readonly actor_type: string;
  readonly actor_id: string;
  readonly actor_label: string;
  readonly data: string;
}

/** The events of these types about one target, newest first. */
function eventsAbout(
  db: Database,
  tenantId: string,
  targetId: string,
  types: readonly string[],
): Promise<AuditEvent[]> {
  return db.query<AuditEvent>(
    `SELECT actor_type, actor_id, actor_label, data FROM audit_events
     WHERE tenant_id = ? AND target_id = ? AND event_type IN (${types.map(() => '?').join()}) ORDER BY sequence DESC`,
    [tenantId, targetId, ...types],
  );
}

async function responsibleUserId(db: Database, tenantId: string, first: AuditEvent): Promise<string | null> {
  let event: AuditEvent | undefined = first;
  for (let depth = 0; event?.actor_type === 'key' && depth < LONGEST_CHAIN; depth++)
    [event] = await eventsAbout(db, tenantId, event.actor_id, ['key.created']);
  return event?.actor_type === 'user' ? event.actor_id : null;
}

async function setMaker(db: Database, tenantId: string, event: AuditEvent | undefined, row: RowRef): Promise<void> {
  if (!event) return;
  const maker = JSON.stringify({ type: event.actor_type, id: event.actor_id, label: event.actor_label });
  const where = Object.keys(row.key).map((column) => `${column} = ?`);
  await db.query(`UPDATE ${row.table} SET maker = ?, maker_user_id = ? WHERE ${where.join(' AND ')}`, [
    maker,
    await responsibleUserId(db, tenantId, event),
    ...Object.values(row.key),
  ]);
}

interface RowRef {
  readonly table: string;
  readonly key: Readonly<Record<string, string>>;
}

const hasField = (field: string, id: string) => (event: AuditEvent) =>
  (JSON.parse(event.data) as Record<string, unknown>)[field] === id;

export async function findMakers(db: Database): Promise<void> {
  const credentials = await db.query<{ tenant_id: string; directory_id: string; id: string }>(
    "SELECT tenant_id, directory_id, id FROM directory_credentials WHERE kind <> 'access_token'",
  );
  for (const key of credentials) {
    const events = await eventsAbout(db, key.tenant_id, key.directory_id, ['directory.credential_created']);
    await setMaker(db, key.tenant_id, events.find(hasField('credential', key.id)), {
      table: 'directory_credentials',
      key,
    });
  }

  const keys = await db.query<{ tenant_id: string; app_id: string; key_hash: string; expires_at: number | null }>(
    `SELECT t.id AS tenant_id, k.app_id, k.key_hash, k.expires_at
     FROM app_keys k JOIN apps a ON a.id = k.app_id JOIN tenants t ON t.slug = a.owner`,
  );
  for (const { tenant_id, app_id, key_hash, expires_at } of keys) {
    const events = await eventsAbout(db, tenant_id, app_id, ['app.created', 'app.key_rotated']);
    // An app has two keys at most, and the one that expires is the older.
    await setMaker(db, tenant_id, events[expires_at === null ? 0 : 1], { table: 'app_keys', key: { key_hash } });
  }

  const hooks = await db.query<{ tenant_id: string; app_id: string; id: string; instance: string }>(
    'SELECT t.id AS tenant_id, w.app_id, w.id, w.instance FROM webhooks w JOIN tenants t ON t.slug = w.owner',
  );
  for (const { tenant_id, app_id, id, instance } of hooks) {
    const events = await eventsAbout(db, tenant_id, app_id, ['webhook.created', 'webhook.secret_rotated']);
    await setMaker(db, tenant_id, events.find(hasField('webhook', id)), { table: 'webhooks', key: { instance } });
  }
}
