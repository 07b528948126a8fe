// The link that creates the first tenant and its owner. It works only while there is no tenant. The owner chooses a
// role set: the roles that the tenant starts with.
import { z } from 'zod';
import { authorOf } from '../../changes/actor.js';
import { changePolicy } from '../../changes/change-policy.js';
import type { Caller } from '../../changes/change.js';
import type { Services } from '../../changes/services.js';
import { sha256 } from '../../platform/crypto/crypto.js';
import { invalid } from '../../platform/errors.js';
import { domainName, emailAddress, singleLine, slug } from '../../platform/validation.js';
import { tenants } from '../../store/tables/tenants.js';
import { trustDomain } from '../../tenants/domains/domains.js';
import { shippedRoleSet } from '../../tenants/policy/role-sets.js';
import { createTenant } from '../../tenants/tenants.js';
import { invalidLinkError, newLink } from '../credentials/one-time-links.js';
import { startLocalSession, type SignedIn } from '../credentials/passwords.js';
import { installOwner } from '../credentials/owner-recovery.js';
import type { CookieHashes } from '../sessions/sessions.js';

const LIFETIME_SECONDS = 24 * 3600;

export const firstRunSchema = z.object({
  organisation: singleLine(200),
  slug,
  domain: domainName.optional(),
  role_set: z.string(),
  name: singleLine(255).optional(),
  email: emailAddress,
});

const keyOf = (hash: string): string => `first run ${hash}`;

async function hasTenants({ store }: Services): Promise<boolean> {
  return (await store.installation.get(tenants, {})) !== null;
}

/** Returns the link's URL, or null if there is a tenant already. */
export async function issueFirstRunLink(services: Services): Promise<string | null> {
  if (await hasTenants(services)) return null;
  const { url, hash } = newLink(services, 'first_run');
  await services.ephemeral.set(keyOf(hash), 'open', LIFETIME_SECONDS);
  return url;
}

export async function checkFirstRunLink(services: Services, token: string): Promise<void> {
  const known = (await services.ephemeral.get(keyOf(sha256(token)))) !== null;
  if (!known || (await hasTenants(services))) throw invalidLinkError('first_run');
}

/** Uses the link, and signs the new owner in. `input.hash` is the hash of their password. */
export async function completeFirstRun(
  operator: Omit<Caller, 'tenantId'>,
  token: string,
  input: z.output<typeof firstRunSchema> & { readonly hash: string },
  cookieHashes: CookieHashes,
): Promise<SignedIn> {
  const { services } = operator;
  const definition = shippedRoleSet(input.role_set);
  if (!definition) throw invalid('Choose one of the role sets.', 'role_set');
  const key = keyOf(sha256(token));
  if ((await hasTenants(services)) || (await services.ephemeral.take(key)) === null)
    throw invalidLinkError('first_run');

  const tenant = {
    slug: input.slug,
    roleSet: { name: input.role_set, definition },
    settings: { name: input.organisation },
  };
  let signedIn: SignedIn | undefined;
  try {
    await createTenant(operator, tenant, async (tx) => {
      const { domain } = input;
      if (domain) await changePolicy(tx, authorOf(operator.actor), () => trustDomain(tx, domain));
      const owner = await installOwner(tx, { ...input, name: input.name }, 'The first owner');
      signedIn = await startLocalSession(tx, owner, cookieHashes);
    });
  } catch (error) {
    await services.ephemeral.set(key, 'open', LIFETIME_SECONDS);
    throw error;
  }
  if (!signedIn) throw new Error('The first tenant was made without its owner.');
  return signedIn;
}
