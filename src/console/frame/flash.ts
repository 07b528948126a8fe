// Flash messages, which are stored across the redirect that follows a form and shown once. They are encrypted, because
// a message may hold a new key or token.
import type { Sealed } from '../../platform/crypto/keyring.js';
import { newId, sha256 } from '../../platform/crypto/crypto.js';
import type { Flash, PageContext } from './screen.js';

const TTL_SECONDS = 120;

const keyOf = ({ csrf }: PageContext, id: string): string => `flash ${sha256(`${csrf} ${id}`)}`;

/** Stores the message and returns its id, for `?done=`. Only the same browser can read the message. */
export async function storeFlash(context: PageContext, flash: Flash): Promise<string> {
  const { services, tenantId } = context.caller;
  const id = newId().slice(-8);
  await services.ephemeral.set(keyOf(context, id), services.keyring.seal(tenantId, JSON.stringify(flash)), TTL_SECONDS);
  return id;
}

export async function takeFlash(context: PageContext): Promise<Flash | undefined> {
  const { services, tenantId } = context.caller;
  const id = context.query.text('done');
  const sealed = id === undefined ? null : await services.ephemeral.take(keyOf(context, id));
  return sealed === null ? undefined : (JSON.parse(services.keyring.open(tenantId, sealed as Sealed)) as Flash);
}
