// Remembers recent SAML logout requests. A logout can arrive before an assertion that was issued earlier, and that
// assertion must then be refused (SAML Core 3.7.3.1).
import type { ProviderLogout } from '../../people/sessions/provider-logout.js';
import type { SamlContext } from './providers.js';
import type { ValidatedResponse } from './read-response.js';
import { refuseSaml } from './refusals.js';

/** Longer than both a logout request's validity (10 minutes) and a sign-in attempt's (15 minutes). */
const REMEMBERED_SECONDS = 20 * 60;

const keyOf = ({ caller, connection }: SamlContext, kind: 'subject' | 'session', name: string): string =>
  `saml logout ${caller.tenantId} ${connection.id} ${kind} ${name}`;

export async function rememberLogout(
  context: SamlContext,
  { subject = '', sessionIds }: ProviderLogout,
  issued: number,
): Promise<void> {
  const { ephemeral } = context.server;
  const keys =
    sessionIds.length > 0
      ? sessionIds.map((id) => keyOf(context, 'session', id))
      : [keyOf(context, 'subject', subject)];
  await Promise.all(
    keys.map(async (key) => {
      // Logout requests can also arrive out of order, so keep the latest time.
      const latest = Math.max(issued, Number(await ephemeral.get(key)));
      await ephemeral.set(key, String(latest), REMEMBERED_SECONDS);
    }),
  );
}

/**
 * Refuses an assertion that was issued no later than a logout of the same person or session. A later assertion is a new
 * sign-in. Both times come from the provider's clock.
 */
export async function refuseIfSignedOut(
  context: SamlContext,
  { claims: { subject, providerSessionId }, issued }: Pick<ValidatedResponse, 'claims' | 'issued'>,
): Promise<void> {
  const keys = [
    ...(subject === null ? [] : [keyOf(context, 'subject', subject)]),
    ...(providerSessionId === null ? [] : [keyOf(context, 'session', providerSessionId)]),
  ];
  const logouts = await Promise.all(keys.map((key) => context.server.ephemeral.get(key)));
  if (logouts.some((time) => time !== null && issued <= Number(time))) throw refuseSaml('signed_out');
}
