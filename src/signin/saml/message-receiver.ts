// Validates a provider's SAML message on a worker thread. If the signing key is unknown, it refreshes the provider's
// metadata and tries once more. It also refuses a message that has been accepted before (a replay).
import { clientNetworkOf } from '../../http/request.js';
import { Refusal } from '../../people/sign-in/refusals.js';
import type { SamlProvider } from '../../store/tables/saml.js';
import type { OwnKeys } from './own-key.js';
import type { Pool } from './pool.js';
import type { Providers, SamlContext } from './providers.js';
import { refuseSaml } from './refusals.js';
import type { MessageKind, ValidatedMessage, ValidationResult } from './worker.js';

/** A message's ID is remembered this long past its expiry, because another node's clock may be behind ours. */
const MARGIN_SECONDS = 120;

export class MessageReceiver {
  constructor(
    private readonly providers: Providers,
    private readonly keys: OwnKeys,
    private readonly pool: Pool,
  ) {}

  async accept<Kind extends MessageKind>(
    context: SamlContext,
    kind: Kind,
    message: string,
  ): Promise<ValidatedMessage<Kind>> {
    const provider = await this.providers.get(context);
    let result = await this.#validate(context, kind, message, provider);
    if ('refused' in result && result.keyIsUnknown) {
      const newer = await this.providers.withNewKeys(context, provider);
      if (newer) result = await this.#validate(context, kind, message, newer);
    }
    if ('refused' in result) throw new Refusal(result.refused.code, result.refused, result.refused.evidence);

    const { id, expiresAt } = result.accepted;
    const seconds = Math.ceil((expiresAt - Date.now()) / 1000) + MARGIN_SECONDS;
    if (!(await context.server.ephemeral.setIfAbsent(replayKey(context, id), '', seconds)))
      throw refuseSaml('replayed');
    return result.accepted;
  }

  async #validate<Kind extends MessageKind>(
    context: SamlContext,
    kind: Kind,
    message: string,
    provider: SamlProvider,
  ): Promise<ValidationResult<Kind>> {
    const { baseUrl, connection, request } = context;
    const expected = {
      provider,
      audience: `${baseUrl}/metadata`,
      destination: `${baseUrl}/${kind === 'response' ? 'acs' : 'slo'}`,
      allowSha1: connection.settings.allow_sha1 ?? false,
      decryptionKey: connection.settings.encrypted_assertions ? (await this.keys.get(context)).privateKey : null,
      now: Date.now(),
    };
    return this.pool.run({ kind, message, expected }, clientNetworkOf(request));
  }
}

export function replayKey({ caller, connection }: SamlContext, messageId: string): string {
  return `saml message ${caller.tenantId} ${connection.id} ${messageId}`;
}
