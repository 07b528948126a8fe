import type { Policy } from '../../changes/policy.js';
import type { UserView } from '../../people/users/user-view.js';
import { isoTime } from '../../platform/validation.js';
import { isVerifiedEmail } from '../verified-email.js';
import type { SequencedEvent } from './sequence.js';

/**
 * The JSON body of a webhook delivery. The old and new roles come from the event. `user` is the user's state a moment
 * later, when the delivery was queued.
 */
export function payloadOf(policy: Policy, event: SequencedEvent, view: UserView): string {
  const { id, email, email_proved, name, external_id, status, role, roles, scopes } = view;
  const email_verified = isVerifiedEmail(policy, email_proved ? email : null);
  const { old_role, new_role, old_roles, new_roles, cause, merged_user_id, merged_user_ids } = event.data;
  return JSON.stringify({
    type: event.event_type,
    timestamp: isoTime(event.time),
    data: {
      tenant: policy.tenant.slug,
      sequence: event.webhook_sequence,
      audit_sequence: event.sequence,
      user: { id, email, email_verified, name, external_id, status, role, roles, scopes },
      merged_user_id,
      merged_user_ids,
      old_role,
      new_role,
      old_roles,
      new_roles,
      cause: (cause as { type?: string } | undefined)?.type,
    },
  });
}
