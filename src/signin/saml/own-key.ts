// Rolegate's key pair for signing and decrypting SAML messages. Each connection has its own, so that a message signed
// for one tenant's provider is not valid at another's.
import { change } from '../../changes/change.js';
import { notFound } from '../../platform/errors.js';
import { samlKeys } from '../../store/tables/saml.js';
import { findConnection } from '../../tenants/connections/connections.js';
import type { SsoContext } from '../context.js';
import { newKeyPair, type KeyPair } from './certificate.js';

const DAY = 24 * 3600 * 1000;
const VALID_DAYS = 20 * 365;

async function generateAndStoreKey({ server, caller, connection }: SsoContext): Promise<void> {
  const { privateKey, certificate } = await newKeyPair('Rolegate', Date.now() - DAY, Date.now() + VALID_DAYS * DAY);
  await change(caller, { actor: 'connection' }, async ({ db, now }) => {
    if (!(await findConnection(db, connection.id))) throw notFound('connection');
    const private_key = server.keyring.seal(caller.tenantId, privateKey);
    await db.insertIfAbsent(samlKeys, { connection_id: connection.id, private_key, certificate, created_at: now });
  });
}

export class OwnKeys {
  /** Key generations in progress. Anyone may request our metadata, and a burst of requests must generate one key. */
  readonly #making = new Map<string, Promise<void>>();

  /** Returns the connection's key pair, and generates it on first use. */
  async get(context: SsoContext): Promise<KeyPair> {
    const { server, caller, connection } = context;
    const row = await server.store.read(caller.tenantId).get(samlKeys, { connection_id: connection.id });
    if (row) return { privateKey: server.keyring.open(caller.tenantId, row.private_key), certificate: row.certificate };
    const name = `${caller.tenantId} ${connection.id}`;
    const made = this.#making.get(name) ?? generateAndStoreKey(context).finally(() => this.#making.delete(name));
    this.#making.set(name, made);
    await made;
    return this.get(context);
  }
}
