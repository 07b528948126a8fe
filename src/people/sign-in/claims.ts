// Stores the groups, roles and attributes that a provider claimed at a sign-in, replacing those of the previous one.
import { fold } from '../../access/fold.js';
import type { Change } from '../../changes/change.js';
import { domainOfEmail } from '../../platform/addresses.js';
import { chunks } from '../../platform/collections.js';
import { sha256 } from '../../platform/crypto/crypto.js';
import { LIST_LIMIT } from '../../store/query/conditions.js';
import { groups } from '../../store/tables/directory.js';
import { claimedGroups, identities, type LinkReason, type UserRow } from '../../store/tables/people.js';
import { saveIdentity } from '../linking/connection-accounts.js';
import { principalKeyOf, type SignIn } from './match.js';

type Key = { readonly user_id: string; readonly connection_id: string };

async function replaceGroups({ db }: Change, key: Key, names: readonly string[]): Promise<void> {
  const wanted = new Map(names.map((name) => [fold(name), name]));
  const stored = (await db.list(claimedGroups, key)).map((row) => row.name_key);
  // This also removes the groups that are already stored from `wanted`, leaving only those to insert.
  const gone = stored.filter((nameKey) => !wanted.delete(nameKey));
  for (const name_key of chunks(gone, LIST_LIMIT)) await db.delete(claimedGroups, { ...key, name_key });
  await db.insert(
    claimedGroups,
    [...wanted].map(([name_key, name]) => ({ ...key, name_key, name })),
  );
}

function anyRuleUsesGroups({ policy }: Change, connectionId: string): boolean {
  return policy.rules.some(
    ({ match, connection }) => 'group' in match && (connection ?? connectionId) === connectionId,
  );
}

/**
 * Whether the user's role can be worked out although the provider withheld their groups: either no rule needs groups
 * from this connection, or a directory provisions the user and the tenant has pushed groups.
 */
export async function canDoWithoutGroups(change: Change, user: UserRow, connectionId: string): Promise<boolean> {
  if (!anyRuleUsesGroups(change, connectionId)) return true;
  return user.directory_state === 'active' && (await change.db.get(groups, {})) !== null;
}

/**
 * Stores the sign-in's identity and claims. If the subject is new, `reason` records how it was matched to this user.
 * Call inside `changeAccess`.
 */
export async function storeClaims(
  change: Change,
  userId: string,
  { connectionId, identity }: SignIn,
  reason: LinkReason,
): Promise<void> {
  const { db, now } = change;
  const key = { user_id: userId, connection_id: connectionId };
  const { subject, issuerHash: issuer_hash, externalIds: provider_ids, roles, attributes } = identity;
  const subject_hash = sha256(subject);
  const stored = (await db.get(identities, { connection_id: connectionId, subject_hash })) ?? undefined;
  const names = { subject, subject_hash, issuer_hash, provider_ids, principal_key: principalKeyOf(identity) };
  const verified_domain = identity.emailUnverified ? '' : domainOfEmail(identity.email);
  const latest = {
    ...key,
    ...names,
    verified_domain,
    renamed: false,
    claims_ended: false,
    roles,
    attributes,
    last_sign_in_at: now,
  };
  await saveIdentity(change, { linked_by: reason, created_at: now, ...stored, ...latest }, stored);
  if (identity.groups !== 'unknown') await replaceGroups(change, key, identity.groups);
  // The provider withheld the groups. If a rule uses them, keep the old ones, so that no role changes. If none does,
  // delete them, so that a rule that is added later does not treat them as current.
  else if (!anyRuleUsesGroups(change, connectionId)) await db.delete(claimedGroups, key);
}
