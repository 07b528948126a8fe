import { change, type Caller } from '../../changes/change.js';
import { sha256 } from '../../platform/crypto/crypto.js';
import { endSessions } from './sessions.js';

export interface ProviderLogout {
  /** OIDC `sub` or the SAML NameID, as the provider gave it at sign-in. */
  readonly subject: string | undefined;
  /** OIDC `sid` or SAML SessionIndex values. With none, all the subject's sessions at this connection end. */
  readonly sessionIds: readonly string[];
}

/** Single logout: ends the sessions of someone who, the provider reports, has signed out there. */
export async function endProviderSessions(
  caller: Caller,
  connectionId: string,
  { subject, sessionIds }: ProviderLogout,
): Promise<void> {
  const named =
    sessionIds.length > 0
      ? { provider_session_hash: sessionIds.slice(0, 100).map(sha256) }
      : { provider_subject_hash: sha256(subject ?? '') };
  await change(caller, { actor: 'connection' }, (tx) =>
    endSessions(tx, { connection_id: connectionId, ...named }, 'provider_logout'),
  );
}
