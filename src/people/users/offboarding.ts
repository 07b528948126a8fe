// The offboarding report: the access that a leaver's deactivation revoked (`ended`), and the secrets that they created
// and that still work (`goes_on`). A secret's maker is whoever created it.
import { z } from 'zod';
import type { Caller } from '../../changes/change.js';
import type { Policy } from '../../changes/policy.js';
import { distinct } from '../../platform/collections.js';
import type { Reader } from '../../store/query/rows.js';
import { mergedUsers, users, type UserRow } from '../../store/tables/people.js';
import { setupLinks } from '../../store/tables/setup-links.js';
import {
  listServiceCredentials,
  serviceCredentialView,
  type ServiceCredential,
} from '../../tenants/keys/service-credentials.js';
import { describePerson, personView } from './user-view.js';
import { getUser } from './users.js';

const named = z.object({ id: z.string(), name: z.string() });

export const offboardingView = z.object({
  ended: z
    .object({
      sessions: z.int(),
      grants: z.int(),
      admin_keys: z.array(named).readonly(),
      invites: z.array(personView).describe('The people whom they had invited'),
      setup_links: z.array(named),
      reset_links: z.int(),
    })
    .nullable()
    .describe('What their deactivation ended. Null if they are not deactivated, or if it was not recorded'),
  goes_on: z.array(serviceCredentialView).describe('The secrets that they made, which still work'),
});
export type Offboarding = z.output<typeof offboardingView>;

interface ReadContext {
  readonly caller: Caller;
  readonly db: Reader;
  readonly policy: Policy;
}

/**
 * The SCIM tokens, app keys and webhook secrets that users made. If a maker has been merged into another user,
 * `user_id` is the survivor's.
 */
async function credentialsOfPeople({ caller, db, policy }: ReadContext): Promise<ServiceCredential[]> {
  const all = await listServiceCredentials(db, caller.services.store.installation, policy.tenant.slug);
  const merged = await db.listAny(mergedUsers, 'id', distinct(all.map(({ user_id }) => user_id)));
  return all.map((each) => ({
    ...each,
    user_id: merged.find(({ id }) => id === each.user_id)?.user_id ?? each.user_id,
  }));
}

async function describeEnded(db: Reader, { ended_access: ended }: UserRow): Promise<Offboarding['ended']> {
  if (!ended) return null;
  return {
    ...ended,
    invites: (await db.listAny(users, 'id', ended.invites)).map((user) => describePerson({ user })),
    setup_links: (await db.listAny(setupLinks, 'id', ended.setup_links)).map(({ id, name }) => ({ id, name })),
  };
}

export async function describeOffboarding(context: ReadContext, userId: string): Promise<Offboarding> {
  const user = await getUser(context.db, userId);
  const goes_on = (await credentialsOfPeople(context)).filter(({ user_id }) => user_id === userId);
  return { ended: await describeEnded(context.db, user), goes_on };
}

/** The secrets that still work although the person who made them is deactivated. */
export async function listLeaversCredentials(context: ReadContext): Promise<ServiceCredential[]> {
  const all = await credentialsOfPeople(context);
  const makers = await context.db.listAny(users, 'id', distinct(all.map(({ user_id }) => user_id)));
  return all.filter(({ user_id }) => makers.some(({ id, status }) => id === user_id && status === 'deactivated'));
}
