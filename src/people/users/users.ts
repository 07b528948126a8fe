// Users: creates, reads and updates the `users` row. Changes to a profile or a status go through here, so that the
// derived columns, such as `status` and `search_key`, stay correct.
import { fold } from '../../access/fold.js';
import { refuseIfErased, type Change } from '../../changes/change.js';
import { newId } from '../../platform/crypto/crypto.js';
import { conflict, notFound } from '../../platform/errors.js';
import type { Reader } from '../../store/query/rows.js';
import { newVersion } from '../../store/store.js';
import { mergedUsers, users, type UserRow, type UserStatus } from '../../store/tables/people.js';

type Derived = 'version' | 'status' | 'email_key' | 'search_key' | 'override_expires_at';
export type UserFields = Partial<Omit<UserRow, Derived | 'id' | 'created_at'>>;

export const NO_INVITE = { invite: null, invite_hash: null, invite_expires_at: null } as const;

/**
 * The possible causes of a deactivation, called blocks. 'namesake' is the API's word for a suspected duplicate who has
 * been deactivated.
 */
export const BLOCKS = ['admin', 'directory', 'namesake'] as const;
export type Block = (typeof BLOCKS)[number];

export function blocksOn({ deactivated_at, directory_state, deactivated_with }: Omit<UserRow, Derived>): Block[] {
  const isBlockedBy = {
    admin: deactivated_at !== null,
    directory: directory_state === 'inactive' || directory_state === 'deleted',
    namesake: deactivated_with !== null,
  };
  return BLOCKS.filter((block) => isBlockedBy[block]);
}

function statusOf(user: Omit<UserRow, Derived>): UserStatus {
  if (blocksOn(user).length > 0) return 'deactivated';
  return user.activated_at === null ? 'invited' : 'active';
}

function derive(user: Omit<UserRow, Derived>): Pick<UserRow, Derived> {
  return {
    version: newVersion(),
    status: statusOf(user),
    email_key: user.email === null ? null : fold(user.email),
    search_key: [user.name, user.email, user.user_name_key]
      .map((name) => fold(name ?? ''))
      .join('\n')
      .slice(0, 800),
    override_expires_at: user.override?.expires_at ?? null,
  };
}

export async function insertUser({ db, now }: Change, fields: UserFields): Promise<UserRow> {
  const given = {
    id: newId(),
    email: null,
    email_proved: false,
    name: null,
    guest: false,
    activated_at: null,
    deactivated_at: null,
    deactivated_with: null,
    directory_state: null,
    user_name_key: null,
    erased_at: null,
    ended_access: null,
    override: null,
    ...NO_INVITE,
    mfa_enrolled: false,
    last_sign_in_at: null,
    created_at: now,
    ...fields,
  };
  const user = Object.assign(given, derive(given));
  await db.insert(users, user);
  return user;
}

/** `user` must be the current row. Call inside `changeAccess` if the fields can alter roles or status. */
export async function updateUser({ db }: Change, user: UserRow, fields: UserFields): Promise<UserRow> {
  refuseIfErased(user);
  const derived = derive({ ...user, ...fields });
  const changes = { ...fields, ...derived, ...(derived.status !== 'deactivated' && { ended_access: null }) };
  const differing = Object.entries(changes).filter(([key, value]) => value !== user[key as keyof UserRow]);
  await db.update(users, { id: user.id }, Object.fromEntries(differing));
  return { ...user, ...changes };
}

export async function getUser(db: Reader, id: string): Promise<UserRow> {
  const user = await db.get(users, { id });
  if (!user) throw notFound('user');
  return user;
}

/**
 * If the id is that of a merged user, returns the id of the user they were merged into. Otherwise returns it unchanged.
 */
export async function survivorOf(db: Reader, id: string): Promise<string> {
  return (await db.get(mergedUsers, { id }))?.user_id ?? id;
}

/**
 * Call after a write that may have taken a seat. A live invite takes a seat, so accepting it never exceeds the limit.
 */
export async function refuseIfOverSeatLimit({ db, policy, now }: Change): Promise<void> {
  const limit = policy.settings.seat_limit;
  if (limit === null) return;
  const active = await db.count(users, { status: 'active' });
  const invited = await db.count(users, { status: 'invited', invite_expires_at: { gt: now } });
  if (active + invited > limit) throw conflict('seat_limit', `All ${limit} seats of this organisation are taken.`);
}
