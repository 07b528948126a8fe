// Sign-in traces: the details of a sign-in attempt, which an admin looks up by its reference (the trace's id). Traces
// are limited in size and number, and expire. A trace's `cure` tells the admin how to fix a refusal.
import { explainSource } from '../../access/explain.js';
import type { Access } from '../../access/model.js';
import { change, type Caller } from '../../changes/change.js';
import type { Page, PageRequest } from '../../platform/collections.js';
import { notFound } from '../../platform/errors.js';
import type { Reader } from '../../store/query/rows.js';
import { signInTraces, type SignInTraceRow, type TraceDetail } from '../../store/tables/sso.js';
import type { Identity } from './identity.js';
import type { Refusal } from './refusals.js';

const TRACES_KEPT = 1000;
const KEPT_MILLISECONDS = 14 * 24 * 3600 * 1000;

export interface TraceInput {
  readonly reference: string;
  readonly connectionId: string;
  readonly test: boolean;
  readonly refusal?: Refusal | undefined;
  readonly identity?: Identity | undefined;
  readonly access?: Access | undefined;
  readonly attributeNames?: readonly string[] | undefined;
  /** Advice for the admin about likely mistakes in the connection's settings. */
  readonly hints?: readonly string[] | undefined;
}

const clip = (text: string | null | undefined): string | null => text?.slice(0, 1024) ?? null;
const clipAll = (texts: readonly string[]): string[] => texts.slice(0, 200).map((text) => text.slice(0, 300));

function detailOf({ refusal, identity, access, attributeNames, hints = [] }: TraceInput): TraceDetail {
  const { expected, received, candidateUserIds = [], attributeNames: namesInRefusal } = refusal?.evidence ?? {};
  return {
    expected: clip(expected),
    received: clip(received),
    email: clip(identity?.email),
    name: clip(identity?.name),
    subject: clip(identity?.subject),
    groups: identity ? (identity.groups === 'unknown' ? 'unknown' : clipAll(identity.groups)) : null,
    attribute_names: clipAll(attributeNames ?? namesInRefusal ?? []),
    roles: (access?.holdings ?? [])
      .slice(0, 200)
      .map(({ role, scope, source }) => ({ role, scope, because: explainSource(source) })),
    candidate_user_ids: clipAll(candidateUserIds),
    hints: clipAll(hints),
  };
}

export function recordTrace(caller: Caller, input: TraceInput): Promise<SignInTraceRow> {
  const { reference, connectionId, test, refusal, identity } = input;
  return change(caller, { actor: 'connection' }, async ({ db, now, record }) => {
    const trace: SignInTraceRow = {
      id: reference,
      connection_id: connectionId,
      test,
      reason: refusal?.code ?? null,
      message: refusal?.message ?? null,
      cure: refusal?.cure ?? null,
      detail: detailOf(input),
      created_at: now,
      expires_at: now + KEPT_MILLISECONDS,
    };
    await db.insertIfAbsent(signInTraces, trace);
    const surplus = (await db.count(signInTraces, {})) - TRACES_KEPT;
    if (surplus > 0) {
      const oldest = await db.list(signInTraces, {}, { orderBy: ['id'], limit: surplus });
      await db.delete(signInTraces, { id: { lte: oldest.at(-1)?.id ?? '' } });
    }
    // Audit events are kept for ever, so a refusal is audited only if the provider authenticated the person. Anonymous
    // requests cannot fill the log.
    if (refusal && identity && !test) {
      const target = { type: 'identity', id: identity.subject, label: identity.email };
      record({ type: 'sign_in.refused', target, data: { reason: refusal.code, connection: connectionId, reference } });
    }
    return trace;
  });
}

export async function getTrace(db: Reader, reference: string): Promise<SignInTraceRow> {
  const trace = await db.get(signInTraces, { id: reference, expires_at: { gt: Date.now() } });
  if (!trace) throw notFound('sign-in trace');
  return trace;
}

/** Newest first. */
export function listTraces(
  db: Reader,
  connectionId: string | undefined,
  request: PageRequest,
): Promise<Page<SignInTraceRow>> {
  const where = { expires_at: { gt: Date.now() }, ...(connectionId !== undefined && { connection_id: connectionId }) };
  return db.page(signInTraces, where, 'id', request, true);
}
