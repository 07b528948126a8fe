// Rolegate's key at a connection. Each has its own, so no tenant's provider can be shown another's signature.
import { change } from '../../changes/change.js';
import { notFound } from '../../platform/errors.js';
import { samlKeys } from '../../store/tables/saml.js';
import { findConnection } from '../../tenants/connections/connections.js';
import type { SsoContext } from '../context.js';
import { newKeyPair, type KeyPair } from './certificate.js';

const DAY = 24 * 3600 * 1000;
const VALID_DAYS = 20 * 365;

async function makeKey({ host, caller, connection }: SsoContext): Promise<void> {
  const { privateKey, certificate } = await newKeyPair('Rolegate', Date.now() - DAY, Date.now() + VALID_DAYS * DAY);
  await change(caller, { actor: 'connection' }, async ({ db, now }) => {
    if (!(await findConnection(db, connection.id))) throw notFound('connection');
    const private_key = host.keyring.seal(caller.tenantId, privateKey);
    await db.insertIfAbsent(samlKeys, { connection_id: connection.id, private_key, certificate, created_at: now });
  });
}

export class OwnKeys {
  /** Anyone may ask for our metadata, and a burst of such requests must make one key only. */
  readonly #making = new Map<string, Promise<void>>();

  /** It is made at first use. */
  async get(context: SsoContext): Promise<KeyPair> {
    const { host, caller, connection } = context;
    const row = await host.store.read(caller.tenantId).get(samlKeys, { connection_id: connection.id });
    if (row) return { privateKey: host.keyring.open(caller.tenantId, row.private_key), certificate: row.certificate };
    const name = `${caller.tenantId} ${connection.id}`;
    const made = this.#making.get(name) ?? makeKey(context).finally(() => this.#making.delete(name));
    this.#making.set(name, made);
    await made;
    return this.get(context);
  }
}
