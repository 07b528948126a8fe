// Keeps a secret from a submitted form on the server while the user answers a confirmation page, so that the secret is
// never written into a page as a hidden field.
import { newId, sha256 } from '../../platform/crypto/crypto.js';
import type { Sealed } from '../../platform/crypto/keyring.js';
import type { PageContext } from './screen.js';

const TTL_SECONDS = 600;

const keyOf = ({ csrf, path }: PageContext, id: string): string => `held ${sha256(`${csrf} ${path} ${id}`)}`;

/**
 * Stores the secret and returns an id for `takeSecret`. The id works once, in the same browser and on the same page.
 */
export async function holdSecret(context: PageContext, secret: string): Promise<string> {
  const { services, tenantId } = context.caller;
  const id = newId();
  await services.ephemeral.set(keyOf(context, id), services.keyring.seal(tenantId, secret), TTL_SECONDS);
  return id;
}

export async function takeSecret(context: PageContext, id: string): Promise<string | null> {
  const { services, tenantId } = context.caller;
  const sealed = await services.ephemeral.take(keyOf(context, id));
  return sealed === null ? null : services.keyring.open(tenantId, sealed as Sealed);
}
