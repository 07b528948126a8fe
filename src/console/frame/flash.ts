// Carries a message across the redirect after a form. It is sealed, because it may hold a new key.
import type { Sealed } from '../../platform/crypto/keyring.js';
import { newId, sha256 } from '../../platform/crypto/crypto.js';
import type { Flash, Visit } from './screen.js';

const KEPT_SECONDS = 120;

const keyOf = ({ csrf }: Visit, id: string): string => `flash ${sha256(`${csrf} ${id}`)}`;

/** Gives the value for `?done=`, which only this browser can redeem. */
export async function leaveFlash(visit: Visit, flash: Flash): Promise<string> {
  const { services, tenantId } = visit.caller;
  const id = newId().slice(-8);
  await services.ephemeral.set(keyOf(visit, id), services.keyring.seal(tenantId, JSON.stringify(flash)), KEPT_SECONDS);
  return id;
}

export async function takeFlash(visit: Visit): Promise<Flash | undefined> {
  const { services, tenantId } = visit.caller;
  const id = visit.query.text('done');
  const sealed = id === undefined ? null : await services.ephemeral.take(keyOf(visit, id));
  return sealed === null ? undefined : (JSON.parse(services.keyring.open(tenantId, sealed as Sealed)) as Flash);
}
