// Searches the audit log, and defines the form in which the API returns an event.
import { z } from 'zod';
import type { Page, PageRequest } from '../platform/collections.js';
import { instant } from '../platform/validation.js';
import type { Where } from '../store/query/conditions.js';
import type { Reader } from '../store/query/rows.js';
import { auditEvents, type AuditEventRow } from '../store/tables/audit.js';
import type { AuditEvent } from './chain.js';

const ref = z.strictObject({ type: z.string(), id: z.string(), label: z.string() });
const fields = z.record(z.string(), z.unknown());

export const eventView = z.strictObject({
  tenant_id: z.string(),
  sequence: z.int(),
  time: z.string(),
  event_type: z.string(),
  actor: ref,
  target: ref,
  request_id: z.string().nullable(),
  data: fields,
  detail_digest: z.string().describe('Empty if an erasure has redacted the event'),
  previous_hash: z.string(),
  hash: z.string(),
  detail: fields.nullable().describe('Null without the permission audit:read_sensitive'),
  detail_salt: z.string().nullable(),
  erasure: z
    .strictObject({ sequence: z.int(), previous_hash: z.string(), hash: z.string() })
    .optional()
    .describe('Only on an event that an erasure has redacted. `sequence` is that of the user.erased event'),
});

export const auditFilterSchema = z.strictObject({
  event_type: z.string().min(1).max(64).optional(),
  actor: z.string().min(1).max(255).optional().describe("The actor's id"),
  target: z.string().min(1).max(255).optional().describe("The target's id"),
  request_id: z.string().min(1).max(64).optional(),
  since: instant.optional().describe('At or after this time'),
  until: instant.optional().describe('Before this time'),
});
export type AuditFilter = z.output<typeof auditFilterSchema>;

export function whereOf({ event_type, actor, target, request_id, since, until }: AuditFilter): Where<AuditEventRow> {
  return {
    ...(event_type !== undefined && { event_type }),
    ...(actor !== undefined && { actor_id: actor }),
    ...(target !== undefined && { target_id: target }),
    ...(request_id !== undefined && { request_id }),
    ...((since ?? until) !== undefined && { time: { gte: since, lt: until } }),
  };
}

/** Hides an event's sensitive detail. The salt is hidden too, or a short detail could be guessed from its digest. */
export function redact(event: AuditEvent): AuditEvent {
  return { ...event, detail: null, detail_salt: null };
}

/** One page of the matching events, newest first. */
export function findEvents(
  db: Reader,
  where: Where<AuditEventRow>,
  request: PageRequest,
): Promise<Page<AuditEventRow>> {
  return db.page(auditEvents, where, 'sequence', request, true);
}

/** One page of the matching events whose actor or target has this type and id. */
export async function findEventsOf(
  db: Reader,
  { type, id }: { readonly type: string; readonly id: string },
  where: Where<AuditEventRow>,
  request: PageRequest,
): Promise<Page<AuditEventRow>> {
  // If the filter asks for a different id, use an empty list, which matches nothing.
  const narrowed = (given: unknown): string[] => (given === undefined || given === id ? [id] : []);
  const by = { actor_type: type, actor_id: narrowed(where.actor_id) };
  const about = { target_type: type, target_id: narrowed(where.target_id) };
  const pages = [
    await findEvents(db, { ...where, ...by }, request),
    await findEvents(db, { ...where, ...about }, request),
  ];
  const merged = [...new Map(pages.flatMap(({ items }) => items).map((row) => [row.sequence, row])).values()];
  const items = merged.sort((a, b) => b.sequence - a.sequence).slice(0, request.limit);
  const more = merged.length > items.length || pages.some((page) => page.next_cursor !== null);
  const countedTwice = await db.count(auditEvents, { ...where, ...by, ...about });
  return {
    items,
    total: pages.reduce((sum, { total }) => sum + total, -countedTwice),
    next_cursor: more ? String(items.at(-1)?.sequence) : null,
  };
}
