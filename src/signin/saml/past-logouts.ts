// Core 3.7.3.1: a logout request also applies to an assertion that it has overtaken on the way here.
import type { ProviderLogout } from '../../people/sessions/provider-logout.js';
import type { SamlContext } from './providers.js';
import type { ValidatedResponse } from './read-response.js';
import { refuseSaml } from './refusals.js';

/** Longer than a logout request is valid, and than a sign-in that began before it stays open. */
const REMEMBERED_SECONDS = 20 * 60;

const keyOf = ({ caller, connection }: SamlContext, kind: 'subject' | 'session', name: string): string =>
  `saml logout ${caller.tenantId} ${connection.id} ${kind} ${name}`;

export async function rememberLogout(
  context: SamlContext,
  { subject = '', sessionIds }: ProviderLogout,
  issued: number,
): Promise<void> {
  const { ephemeral } = context.host;
  const keys =
    sessionIds.length > 0
      ? sessionIds.map((id) => keyOf(context, 'session', id))
      : [keyOf(context, 'subject', subject)];
  await Promise.all(
    keys.map(async (key) => {
      // Requests too can arrive out of order.
      const latest = Math.max(issued, Number(await ephemeral.get(key)));
      await ephemeral.set(key, String(latest), REMEMBERED_SECONDS);
    }),
  );
}

/** Both times are by the provider's clock. An assertion issued after the logout comes of a new sign-in. */
export async function refuseIfSignedOut(
  context: SamlContext,
  { statement: { subject, providerSessionId }, issued }: Pick<ValidatedResponse, 'statement' | 'issued'>,
): Promise<void> {
  const keys = [
    ...(subject === null ? [] : [keyOf(context, 'subject', subject)]),
    ...(providerSessionId === null ? [] : [keyOf(context, 'session', providerSessionId)]),
  ];
  const logouts = await Promise.all(keys.map((key) => context.host.ephemeral.get(key)));
  if (logouts.some((time) => time !== null && issued <= Number(time))) throw refuseSaml('signed_out');
}
