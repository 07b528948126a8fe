// Sends the browser to the provider with a SAML message, by the Redirect or the POST binding.
import { sign } from 'node:crypto';
import { deflateRawSync } from 'node:zlib';
import type { SamlBinding, SamlProvider } from '../../store/tables/saml.js';
import { CardPage, sendPage } from '../../ui/page.js';
import type { KeyPair } from './certificate.js';
import { writeMessage, type Outgoing } from './documents.js';
import type { OwnKeys } from './own-key.js';
import type { SamlContext } from './providers.js';

const RSA_SHA256 = 'http://www.w3.org/2001/04/xmldsig-more#rsa-sha256';

interface Delivery {
  readonly urls: SamlProvider['signInUrls'];
  readonly relayState: string | undefined;
  /** Rolegate's signing keys, or null to send the message unsigned. */
  readonly keys: OwnKeys | null;
  /** Extra query parameters for the Redirect binding. The signature does not cover them. */
  readonly extraQuery?: Readonly<Record<string, string>>;
}

/** Builds the query for the Redirect binding, signed if there is a key (Bindings 3.4.4.1). */
function redirectQuery(fields: Record<string, string>, key: KeyPair | null): string {
  if (!key) return new URLSearchParams(fields).toString();
  const query = new URLSearchParams({ ...fields, SigAlg: RSA_SHA256 });
  query.set('Signature', sign('sha256', Buffer.from(query.toString()), key.privateKey).toString('base64'));
  return query.toString();
}

async function signedXml(xml: string, { privateKey, certificate }: KeyPair): Promise<string> {
  // `signXml` is not part of node-saml's public API, which signs the XML of an AuthnRequest only and sends logout
  // messages only by the Redirect binding. Some providers take logout only by POST. The import is lazy so that the main
  // thread loads node-saml only if it has to. test/unit/signin/node-saml.test.ts checks what we rely on.
  const { signXml } = await import('@node-saml/node-saml/lib/xml.js');
  const options = {
    privateKey,
    publicCert: certificate,
    signatureAlgorithm: 'sha256',
    digestAlgorithm: 'sha256',
  } as const;
  return signXml(xml, '/*', { reference: "/*/*[local-name()='Issuer']", action: 'after' }, options);
}

/** Returns false, and sends nothing, if the provider has no URL for this kind of message. */
export async function sendToProvider(context: SamlContext, message: Outgoing, delivery: Delivery): Promise<boolean> {
  const { request, response, connection } = context;
  const preferences: SamlBinding[] = [connection.settings.request_binding ?? 'redirect', 'redirect', 'post'];
  const binding = preferences.find((each) => delivery.urls[each] !== undefined);
  const url = binding && delivery.urls[binding];
  if (url === undefined) return false;

  const xml = writeMessage(context, url, message);
  const key = delivery.keys && (await delivery.keys.get(context));
  const fieldsWith = (bytes: Buffer): Record<string, string> => ({
    [message.name === 'LogoutResponse' ? 'SAMLResponse' : 'SAMLRequest']: bytes.toString('base64'),
    ...(delivery.relayState && { RelayState: delivery.relayState }),
  });
  if (binding === 'redirect') {
    const target = new URL(url);
    const extra = new URLSearchParams(delivery.extraQuery).toString();
    const parts = [target.search.slice(1), redirectQuery(fieldsWith(deflateRawSync(xml)), key), extra];
    target.search = parts.filter((part) => part !== '').join('&');
    response.redirect(request.method === 'GET' ? 302 : 303, target.href);
    return true;
  }
  const fields = fieldsWith(Buffer.from(key ? await signedXml(xml, key) : xml));
  sendPage(
    response,
    <CardPage title="Continue to your provider" script="saml-post.js">
      <form method="post" action={url} id="saml-message">
        {Object.entries(fields).map(([name, value]) => (
          <input type="hidden" name={name} value={value} />
        ))}
        <button class="button primary wide">Continue</button>
      </form>
    </CardPage>,
  );
  return true;
}
