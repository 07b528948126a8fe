// Release 1.0.0 recorded why an account was linked to its user only in the audit log. Those events are copied to a
// temporary table while the migration runs, so that finding one does not read all the other events of its user.
import { copyRows } from '../move-rows.js';
import { buildTable } from '../schema-steps.js';
import type { Step } from '../steps.js';

export const LINK_EVENTS = 'upgrade_link_events';

/**
 * An event's `data` starts with {"directory":"ID" or {"connection":"ID", and in a `user.linked` event the reason
 * follows as "by". The `opening` column keeps that start.
 */
export const collectLinkEvents: Step = buildTable(LINK_EVENTS, {
  columns: `
    "tenant_id" VARCHAR(36) NOT NULL,
    "user_id" VARCHAR(255) NOT NULL,
    "sequence" BIGINT NOT NULL,
    "opening" VARCHAR(100) NOT NULL,
    "reason" VARCHAR(16) NOT NULL,
    PRIMARY KEY ("tenant_id", "user_id", "sequence")`,
  fill: (db, into) =>
    copyRows(db, into, {
      select: `t.tenant_id, t.target_id, t.sequence, SUBSTR(t.data, 1, 100), CASE
        WHEN t.event_type = 'user.provisioned' THEN 'created'
        WHEN INSTR(t.data, '"by":"email"') > 0 THEN 'email'
        WHEN INSTR(t.data, '"by":"external_id"') > 0 THEN 'external_id'
        WHEN INSTR(t.data, '"by":"invite"') > 0 THEN 'invite'
        WHEN INSTR(t.data, '"by":"admin"') > 0 THEN 'admin'
        ELSE 'unknown' END`,
      from: 'audit_events',
      key: ['tenant_id', 'sequence'],
      where: `t.event_type = 'user.linked'
        OR (t.event_type = 'user.provisioned' AND INSTR(t.data, '{"connection":') = 1)`,
    }),
});

/** SQL for the reason in the user's latest event whose `data` begins with `opening`. Both arguments are SQL. */
export function latestReason(userId: string, opening: string): string {
  return `(SELECT e.reason FROM ${LINK_EVENTS} e
    WHERE e.tenant_id = t.tenant_id AND e.user_id = ${userId} AND INSTR(e.opening, ${opening}) = 1
    ORDER BY e.sequence DESC LIMIT 1)`;
}
