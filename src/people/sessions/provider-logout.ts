// Single logout: ends the Rolegate sessions of someone who has signed out at their identity provider.
import { change, type Caller } from '../../changes/change.js';
import { sha256 } from '../../platform/crypto/crypto.js';
import { endSessions } from './sessions.js';

export interface ProviderLogout {
  /** OIDC `sub` or the SAML NameID, as the provider gave it at sign-in. */
  readonly subject: string | undefined;
  /** OIDC `sid` or SAML SessionIndex values. With none, all the subject's sessions at this connection end. */
  readonly sessionIds: readonly string[];
}

/** Ends the sessions at this connection that the provider's logout message names. */
export async function endProviderSessions(
  caller: Caller,
  connectionId: string,
  { subject, sessionIds }: ProviderLogout,
): Promise<void> {
  const matching =
    sessionIds.length > 0
      ? { provider_session_hash: sessionIds.slice(0, 100).map(sha256) }
      : { provider_subject_hash: sha256(subject ?? '') };
  await change(caller, { actor: 'connection' }, (tx) =>
    endSessions(tx, { connection_id: connectionId, ...matching }, 'provider_logout'),
  );
}
