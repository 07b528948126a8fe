// Keeps a secret from a form on the server while its sender answers a question, so that no page has to carry it.
import { newId, sha256 } from '../../platform/crypto/crypto.js';
import type { Sealed } from '../../platform/crypto/keyring.js';
import type { Visit } from './screen.js';

const KEPT_SECONDS = 600;

const keyOf = ({ csrf, path }: Visit, id: string): string => `held ${sha256(`${csrf} ${path} ${id}`)}`;

/** Gives an id that only this browser can redeem, once, on this page. */
export async function holdSecret(visit: Visit, secret: string): Promise<string> {
  const { services, tenantId } = visit.caller;
  const id = newId();
  await services.ephemeral.set(keyOf(visit, id), services.keyring.seal(tenantId, secret), KEPT_SECONDS);
  return id;
}

export async function takeSecret(visit: Visit, id: string): Promise<string | null> {
  const { services, tenantId } = visit.caller;
  const sealed = await services.ephemeral.take(keyOf(visit, id));
  return sealed === null ? null : services.keyring.open(tenantId, sealed as Sealed);
}
