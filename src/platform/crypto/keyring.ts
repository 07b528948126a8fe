// Derives every key from the `secret` setting. Each ciphertext and HMAC carries the id of its key, so values made under
// an earlier secret can still be read during a rotation.
import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  createPrivateKey,
  hkdfSync,
  randomBytes,
  type KeyObject,
} from 'node:crypto';
import { equalSecrets } from './crypto.js';

/** Ciphertext in the form `keyId.iv.data.tag`. Only `Keyring.seal` makes one. */
export type Sealed = string & { readonly brand: unique symbol };

interface DerivedKeys {
  readonly id: string;
  readonly encryption: Buffer;
  readonly authentication: Buffer;
  readonly cookie: string;
  readonly signing: KeyObject;
}

/** RFC 8410: the PKCS #8 bytes that precede a 32-byte Ed25519 seed. */
const ED25519_PREFIX = Buffer.from('302e020100300506032b657004220420', 'hex');
const CIPHER_OPTIONS = { authTagLength: 16 };

function deriveKeys(secret: string): DerivedKeys {
  const derive = (purpose: string): Buffer => Buffer.from(hkdfSync('sha256', secret, 'rolegate', purpose, 32));
  return {
    id: derive('key id').toString('hex').slice(0, 12),
    encryption: derive('encryption'),
    authentication: derive('authentication'),
    cookie: derive('cookie').toString('base64url'),
    signing: createPrivateKey({
      key: Buffer.concat([ED25519_PREFIX, derive('checkpoint')]),
      format: 'der',
      type: 'pkcs8',
    }),
  };
}

function authenticateWith(keys: DerivedKeys, text: string): string {
  return `${keys.id}.${createHmac('sha256', keys.authentication).update(text).digest('base64url')}`;
}

export class Keyring {
  readonly #current: DerivedKeys;
  readonly #all: readonly DerivedKeys[];

  constructor(secret: string, previousSecrets: readonly string[] = []) {
    this.#current = deriveKeys(secret);
    this.#all = [this.#current, ...previousSecrets.map(deriveKeys)];
  }

  get keyId(): string {
    return this.#current.id;
  }

  /** The first secret signs new cookies. A signature by any of them is accepted. */
  get cookieSecrets(): string[] {
    return this.#all.map((keys) => keys.cookie);
  }

  /** The Ed25519 key that signs audit checkpoints. */
  get checkpointKey(): KeyObject {
    return this.#current.signing;
  }

  knows(keyId: string): boolean {
    return this.#all.some((keys) => keys.id === keyId);
  }

  /**
   * Encrypts a secret and binds it to a tenant, so that it cannot be decrypted for any other. `tenantId` is null for
   * the installation's own secrets.
   */
  seal(tenantId: string | null, plaintext: string): Sealed {
    const iv = randomBytes(12);
    const cipher = createCipheriv('aes-256-gcm', this.#current.encryption, iv, CIPHER_OPTIONS);
    cipher.setAAD(Buffer.from(tenantId ?? ''));
    const data = Buffer.concat([cipher.update(plaintext, 'utf8'), cipher.final()]);
    const parts = [iv, data, cipher.getAuthTag()].map((part) => part.toString('base64url'));
    return [this.#current.id, ...parts].join('.') as Sealed;
  }

  open(tenantId: string | null, sealed: Sealed): string {
    const [keyId, iv = '', data = '', tag = ''] = sealed.split('.');
    const keys = this.#all.find((each) => each.id === keyId);
    if (!keys) throw new Error('A stored secret was encrypted under a secret that is not configured.');
    const decipher = createDecipheriv('aes-256-gcm', keys.encryption, Buffer.from(iv, 'base64url'), CIPHER_OPTIONS);
    decipher.setAAD(Buffer.from(tenantId ?? '')).setAuthTag(Buffer.from(tag, 'base64url'));
    return Buffer.concat([decipher.update(data, 'base64url'), decipher.final()]).toString('utf8');
  }

  /**
   * An HMAC in the form `keyId.mac`. Begin `text` with its purpose, so that an HMAC made for one purpose is not valid
   * for another.
   */
  authenticate(text: string): string {
    return authenticateWith(this.#current, text);
  }

  isAuthentic(text: string, mac: string): boolean {
    const keys = this.#all.find((each) => mac.startsWith(`${each.id}.`));
    return keys !== undefined && equalSecrets(authenticateWith(keys, text), mac);
  }
}
