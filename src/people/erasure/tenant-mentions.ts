// Removes an erased person from the tenant's keys, credentials, links, reviews and settings. A row's `maker` or
// `author` is whoever created it, and `handed_to` is the admin who was shown a reset link to pass on.
import { fold } from '../../access/fold.js';
import type { Author } from '../../access/model.js';
import { authorOf } from '../../changes/actor.js';
import { changePolicy } from '../../changes/change-policy.js';
import type { Change } from '../../changes/change.js';
import { conflict } from '../../platform/errors.js';
import { recoveryLinks, resetLinks } from '../../store/tables/accounts.js';
import { appKeys, apps, webhooks } from '../../store/tables/apps.js';
import { directoryCredentials } from '../../store/tables/directory.js';
import { reviews } from '../../store/tables/reviews.js';
import { setupLinks } from '../../store/tables/setup-links.js';
import { adminKeys, tenants } from '../../store/tables/tenants.js';
import { tenantAuditRef } from '../../tenants/tenants.js';
import { attributeMentions } from './attribute-mentions.js';
import { scrubAuthor, scrubText } from './authors.js';
import { editOf } from './edits.js';
import type { PersonalData } from './personal-data.js';

/** Whether the person has or had this e-mail address, and no other user has it. */
const isOnlyTheirs = (person: PersonalData, address: string): boolean => person.names.get(fold(address)) === Infinity;

/**
 * Refuses the erasure if a rule names the person, since an erasure never edits rules. Also refuses it if the config
 * file lists their address in `break_glass`, since the file would put the address back.
 */
export function refuseIfNamedInPolicy({ tenant, policy, now }: Change, person: PersonalData): void {
  const isListed = tenant.settings.break_glass.some((address) => isOnlyTheirs(person, address));
  if (isListed && tenant.file_settings.includes('break_glass')) {
    const message =
      "The config file lists this person's address in break_glass. Ask the operator to remove it there first.";
    throw conflict('managed_by_file', message);
  }
  const rule = policy.rules.find(
    ({ match }) => 'equals' in match && attributeMentions(person, match.attribute, match.equals, now),
  );
  if (rule) throw conflict('named_by_rule', `The rule ${rule.id} names this person. Delete it first.`);
}

async function removeFromBreakGlass(tx: Change, person: PersonalData): Promise<void> {
  const { tenant, installation, caller } = tx;
  const break_glass = tenant.settings.break_glass.filter((address) => !isOnlyTheirs(person, address));
  if (break_glass.length === tenant.settings.break_glass.length) return;
  await changePolicy(tx, authorOf(caller.actor), async () => {
    await installation.update(tenants, { id: tenant.id }, { settings: { ...tenant.settings, break_glass } });
  });
  // Record only the new list. The usual event also has the old one, which includes the erased address.
  tx.record({ type: 'tenant.updated', target: tenantAuditRef(tenant), data: { new: { break_glass } } });
}

async function scrubApps({ installation, tenant, now }: Change, person: PersonalData): Promise<void> {
  const app_id = (await installation.list(apps, { owner: tenant.slug })).map(({ id }) => id);
  for (const { key_hash, maker } of await installation.list(appKeys, { app_id })) {
    if (maker) await installation.update(appKeys, { key_hash }, { maker: scrubAuthor(person, maker, now) });
  }
  for (const { instance, maker } of await installation.list(webhooks, { owner: tenant.slug })) {
    if (maker) await installation.update(webhooks, { instance }, { maker: scrubAuthor(person, maker, now) });
  }
}

export async function scrubTenant(tx: Change, person: PersonalData): Promise<void> {
  const { db, now } = tx;
  const withScrubbedName = (row: { name: string; created_at: number }): { name: string } => ({
    name: scrubText(person, row.name, row.created_at, 200),
  });
  const scrubbed = (author: Author | null): Author | null => author && scrubAuthor(person, author, now);
  const edits = [
    (await db.list(adminKeys, { source: 'api' })).map((row) =>
      editOf(adminKeys, row, { ...withScrubbedName(row), maker: scrubbed(row.maker) }),
    ),
    (await db.list(setupLinks, {})).map((row) =>
      editOf(setupLinks, row, { ...withScrubbedName(row), maker: scrubbed(row.maker) }),
    ),
    (await db.list(directoryCredentials, { maker: { not: null } })).map((row) =>
      editOf(directoryCredentials, row, { maker: scrubbed(row.maker) }),
    ),
    (await db.list(resetLinks, {})).map((row) => editOf(resetLinks, row, { handed_to: scrubbed(row.handed_to) })),
    (await db.list(reviews, {})).map((row) =>
      editOf(reviews, row, { ...withScrubbedName(row), author: scrubAuthor(person, row.author, row.created_at) }),
    ),
  ];
  for (const edit of edits.flat(2)) await edit(db);
  await scrubApps(tx, person);
  const recovery = await db.get(recoveryLinks, {});
  if (recovery && isOnlyTheirs(person, recovery.email)) await db.delete(recoveryLinks, {});
  await removeFromBreakGlass(tx, person);
}
