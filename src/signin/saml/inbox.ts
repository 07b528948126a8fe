// Takes in a provider's message: has a worker judge it, tries again if there are newer keys, and lets it count once.
import { addressOf } from '../../http/request.js';
import { Refusal } from '../../people/sign-in/refusals.js';
import type { SamlProvider } from '../../store/tables/saml.js';
import type { OwnKeys } from './own-key.js';
import type { Pool } from './pool.js';
import type { Providers, SamlContext } from './providers.js';
import { refuseSaml } from './refusals.js';
import type { MessageKind, Reading, Verdict } from './worker.js';

/** Another node's clock may be behind this one's. */
const MARGIN_SECONDS = 120;

export class Inbox {
  constructor(
    private readonly providers: Providers,
    private readonly keys: OwnKeys,
    private readonly pool: Pool,
  ) {}

  async accept<Kind extends MessageKind>(context: SamlContext, kind: Kind, message: string): Promise<Reading<Kind>> {
    const provider = await this.providers.get(context);
    let verdict = await this.#judge(context, kind, message, provider);
    if ('refused' in verdict && verdict.keyIsUnknown) {
      const newer = await this.providers.withNewKeys(context, provider);
      if (newer) verdict = await this.#judge(context, kind, message, newer);
    }
    if ('refused' in verdict) throw new Refusal(verdict.refused.code, verdict.refused, verdict.refused.evidence);

    const { id, uselessAfter } = verdict.accepted;
    const seconds = Math.ceil((uselessAfter - Date.now()) / 1000) + MARGIN_SECONDS;
    if (!(await context.host.ephemeral.setIfAbsent(seenKey(context, id), '', seconds))) throw refuseSaml('replayed');
    return verdict.accepted;
  }

  async #judge<Kind extends MessageKind>(
    context: SamlContext,
    kind: Kind,
    message: string,
    provider: SamlProvider,
  ): Promise<Verdict<Kind>> {
    const { baseUrl, connection, request } = context;
    const expected = {
      provider,
      audience: `${baseUrl}/metadata`,
      destination: `${baseUrl}/${kind === 'response' ? 'acs' : 'slo'}`,
      allowSha1: connection.settings.allow_sha1 ?? false,
      decryptionKey: connection.settings.encrypted_assertions ? (await this.keys.get(context)).privateKey : null,
      now: Date.now(),
    };
    return this.pool.run({ kind, message, expected }, addressOf(request));
  }
}

export function seenKey({ caller, connection }: SamlContext, messageId: string): string {
  return `saml message ${caller.tenantId} ${connection.id} ${messageId}`;
}
