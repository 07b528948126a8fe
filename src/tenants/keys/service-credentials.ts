// SCIM tokens, app keys and webhook secrets belong to the tenant, and keep working when their maker (the person who
// created them) leaves. The maker has seen them, though, so each records its maker, and those that a leaver made are
// listed for rotation.
import { z } from 'zod';
import { authorOf } from '../../changes/actor.js';
import type { Change } from '../../changes/change.js';
import { owningUserOf } from '../../changes/delegation.js';
import { isoTime } from '../../platform/validation.js';
import type { Reader } from '../../store/query/rows.js';
import { appKeys, apps, webhooks } from '../../store/tables/apps.js';
import { directories, directoryCredentials } from '../../store/tables/directory.js';
import type { MakerColumns } from '../../store/tables/makers.js';
import { setupLinks } from '../../store/tables/setup-links.js';

export const makerView = z
  .object({ type: z.string(), id: z.string(), label: z.string() })
  .nullable()
  .describe('Who made it, or last replaced its secret. Null if that is not known');

/** The maker columns for a secret that this change creates: the actor, and the user behind that actor, if any. */
export async function madeBy({ db, caller: { actor } }: Change): Promise<MakerColumns> {
  // Attribute a secret created through a set-up link to the link's maker, who may have opened the link themselves.
  const ref = actor.type === 'setup_link' ? (await db.get(setupLinks, { id: actor.id }))?.maker : actor;
  return { maker: authorOf(actor), maker_user_id: ref ? await owningUserOf(db, ref) : null };
}

export const serviceCredentialView = z.object({
  type: z.enum(['directory_credential', 'app_key', 'webhook']),
  name: z.string(),
  directory: z.string().nullable(),
  kind: z.enum(['token', 'client_secret']).nullable().describe("Of a directory's credential"),
  app: z.string().nullable(),
  webhook: z.string().nullable(),
  maker: makerView,
  user_id: z.string().describe('The person who made it, or whose admin key did'),
  expires_at: z.iso.datetime().nullable().describe('Set once it has been replaced, with an overlap'),
  rotate: z.string().describe('POST to this path of the admin API to replace it'),
});
export type ServiceCredential = z.output<typeof serviceCredentialView>;

const NULL_FIELDS = { directory: null, kind: null, app: null, webhook: null, expires_at: null };

/** The tenant's service credentials that still work and that a user made, directly or through a key or set-up link. */
export async function listServiceCredentials(
  db: Reader,
  installation: Reader<'installation'>,
  tenantSlug: string,
): Promise<ServiceCredential[]> {
  const byPerson = { maker_user_id: { not: null } };
  const works = ({ expires_at }: { readonly expires_at: number | null }): boolean =>
    (expires_at ?? Infinity) > Date.now();
  const made = ({ maker, maker_user_id }: MakerColumns): Pick<ServiceCredential, 'maker' | 'user_id'> => ({
    maker,
    user_id: maker_user_id ?? '',
  });
  const names = new Map((await db.list(directories, {})).map(({ id, name }) => [id, name]));
  const ownApps = new Map((await installation.list(apps, { owner: tenantSlug })).map(({ id, name }) => [id, name]));
  const tokens = await db.list(directoryCredentials, byPerson, { orderBy: ['id'] });
  const keys = await installation.list(appKeys, { ...byPerson, app_id: [...ownApps.keys()] });
  const hooks = await installation.list(webhooks, { ...byPerson, owner: tenantSlug }, { orderBy: ['instance'] });
  return [
    ...tokens.filter(works).map((row): ServiceCredential => ({
      ...NULL_FIELDS,
      ...made(row),
      type: 'directory_credential',
      name: names.get(row.directory_id) ?? row.directory_id,
      directory: row.directory_id,
      kind: row.kind === 'token' ? 'token' : 'client_secret',
      expires_at: isoTime(row.expires_at),
      rotate: `/directories/${row.directory_id}/credentials`,
    })),
    ...keys.filter(works).map((row): ServiceCredential => ({
      ...NULL_FIELDS,
      ...made(row),
      type: 'app_key',
      name: ownApps.get(row.app_id) ?? row.app_id,
      app: row.app_id,
      expires_at: isoTime(row.expires_at),
      rotate: `/apps/${row.app_id}/rotate-key`,
    })),
    ...hooks.map((row): ServiceCredential => ({
      ...NULL_FIELDS,
      ...made(row),
      type: 'webhook',
      name: `${ownApps.get(row.app_id) ?? row.app_id}: ${row.id}`,
      app: row.app_id,
      webhook: row.id,
      rotate: `/apps/${row.app_id}/webhooks/${row.id}/rotate-secret`,
    })),
  ];
}
