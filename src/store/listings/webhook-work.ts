// The questions that the webhook jobs ask of all tenants at once.
import { padList, placeholders } from '../query/conditions.js';
import { thenJoin, via } from '../query/plans.js';
import type { Reader } from '../query/rows.js';
import type { Store } from '../store.js';

export interface TenantWithUnreadEvents {
  readonly id: string;
  readonly slug: string;
  /** The sequence of the tenant's newest audit event. */
  readonly head: number;
  /** Null if the tenant has no cursor yet. */
  readonly position: number | null;
}

/** Grows with every audit event of any tenant, and costs far less than `tenantsWithUnreadEvents`. */
export async function auditEventTotal({ installation }: Store): Promise<number> {
  const { rows } = await installation.connection.query('SELECT SUM(audit_sequence) AS total FROM tenants', []);
  return Number(rows[0]?.total);
}

export async function tenantsWithUnreadEvents({ installation }: Store): Promise<TenantWithUnreadEvents[]> {
  const { rows } = await installation.connection.query(
    `SELECT t.id, t.slug, t.audit_sequence AS head, c.sequence AS position
     FROM tenants t LEFT JOIN webhook_cursors c ON c.tenant = t.id WHERE t.audit_sequence > COALESCE(c.sequence, 0)`,
    [],
  );
  return rows as unknown as TenantWithUnreadEvents[];
}

export async function webhooksWithDueDeliveries({ installation }: Store, now: number): Promise<string[]> {
  const { rows } = await installation.connection.query(
    'SELECT DISTINCT webhook FROM webhook_deliveries WHERE due_at <= ?',
    [now],
  );
  return rows.map((row) => row.webhook as string);
}

/** Those of these users who are erased, or were merged into one who is. Takes from one to `LIST_LIMIT` ids. */
export async function erasedAmong(
  { connection, dialect }: Reader<'installation'>,
  tenantId: string,
  userIds: readonly string[],
): Promise<string[]> {
  const ids = padList(userIds);
  const list = placeholders(ids.length);
  const { rows } = await connection.query(
    `SELECT id FROM ${via(dialect, 'users')} WHERE id IN (${list}) AND erased_at IS NOT NULL
     UNION ALL SELECT m.id FROM ${via(dialect, 'merged_users m')} ${thenJoin(dialect, 'users u')} ON u.id = m.user_id
     WHERE m.tenant_id = ? AND m.id IN (${list}) AND u.erased_at IS NOT NULL`,
    [...ids, tenantId, ...ids],
  );
  return rows.map((row) => row.id as string);
}
