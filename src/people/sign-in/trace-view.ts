// A sign-in trace (the stored details of one sign-in attempt) as the admin API and the console show it.
import { z } from 'zod';
import { isoTime } from '../../platform/validation.js';
import type { SignInTraceRow } from '../../store/tables/sso.js';

const text = z.string().nullable();
const texts = z.array(z.string()).readonly();

export const traceView = z.object({
  reference: z.string(),
  connection: z.string(),
  test: z.boolean(),
  outcome: z.enum(['admitted', 'refused']),
  reason: text.describe('The check that failed'),
  message: text,
  // How an admin can fix the cause of the refusal.
  cure: text,
  expected: text,
  received: text,
  email: text,
  name: text,
  subject: text,
  groups: z.union([texts, z.literal('unknown')]).nullable(),
  attribute_names: texts,
  roles: z.array(z.object({ role: z.string(), scope: text, because: z.string() })).readonly(),
  candidate_user_ids: texts,
  hints: texts,
  created_at: z.iso.datetime(),
});

export function describeTrace({
  id,
  connection_id,
  test,
  reason,
  message,
  cure,
  detail,
  created_at,
}: SignInTraceRow): z.output<typeof traceView> {
  const outcome = reason === null ? 'admitted' : 'refused';
  return {
    reference: id,
    connection: connection_id,
    test,
    outcome,
    reason,
    message,
    cure,
    ...detail,
    created_at: isoTime(created_at),
  };
}
