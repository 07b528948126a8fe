import { change, type Caller } from '../../changes/change.js';
import { sha256 } from '../../platform/crypto/crypto.js';
import { endSessions } from './sessions.js';

export interface ProviderLogout {
  /** OIDC `sub` or the SAML NameID, as the sign-in's statement gave it. */
  readonly subject: string | undefined;
  /** OIDC `sid` or SAML SessionIndex values. With none, all the subject's sessions at this connection end. */
  readonly sessionIds: readonly string[];
}

/** The provider says that someone signed out there. */
export async function endProviderSessions(
  caller: Caller,
  connectionId: string,
  { subject, sessionIds }: ProviderLogout,
): Promise<void> {
  const named =
    sessionIds.length > 0
      ? { provider_session_hash: sessionIds.slice(0, 100).map(sha256) }
      : { provider_subject_hash: sha256(subject ?? '') };
  await change(caller, { actor: 'connection' }, (current) =>
    endSessions(current, { connection_id: connectionId, ...named }, 'provider_logout'),
  );
}
