// One-time links for testing a connection. A sign-in through such a link creates no user and no session, only a sign-in
// trace: a record of the attempt's details for an admin to read.
import { change, type Caller } from '../../changes/change.js';
import type { Services } from '../../changes/services.js';
import { newId, newToken } from '../../platform/crypto/crypto.js';
import { notFound } from '../../platform/errors.js';
import { connectionPath, getConnection, SSO_SETUP_PERMISSIONS } from '../../tenants/connections/connections.js';

const LINK_SECONDS = 15 * 60;

const keyOf = (tenantId: string, connectionId: string, token: string): string =>
  `sign-in test ${tenantId} ${connectionId} ${token}`;

/** Creates a test link. Once it has been used, the result is the sign-in trace with the id `reference`. */
export async function createSignInTest(
  caller: Caller,
  connectionId: string,
): Promise<{ test_url: string; reference: string }> {
  const { settings, ephemeral } = caller.services;
  const slug = await change(caller, SSO_SETUP_PERMISSIONS, async ({ db, tenant }) => {
    const { status } = await getConnection(db, connectionId);
    // The holder of a set-up link (a customer's IT staff) may test only a connection that no admin has confirmed yet.
    if (caller.actor.type === 'setup_link' && status !== 'pending') throw notFound('connection');
    return tenant.slug;
  });
  const [token, reference] = [newToken(), newId()];
  await ephemeral.set(keyOf(caller.tenantId, connectionId, token), reference, LINK_SECONDS);
  return { test_url: `${settings.public_url}${connectionPath(slug, connectionId)}/login?test=${token}`, reference };
}

/** Uses up a test link and returns its trace's reference, or null if the link is already used or has expired. */
export function takeSignInTest(
  { ephemeral }: Services,
  tenantId: string,
  connectionId: string,
  token: string,
): Promise<string | null> {
  return ephemeral.take(keyOf(tenantId, connectionId, token));
}
