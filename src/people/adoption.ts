// Finds the row that a pushed user belongs to. One person, one row: this is the mirror of linking.ts.
import { fold } from '../access/fold.js';
import type { Caller, Change } from '../changes/change.js';
import type { Policy } from '../changes/policy.js';
import { sha256 } from '../platform/crypto.js';
import { conflict } from '../platform/errors.js';
import type { Newcomer } from '../store/newcomers.js';
import type { UserRow } from '../store/tables/people.js';
import { isOnDomains } from '../tenants/domains.js';
import { bestOf } from './namesakes.js';

export interface Names {
  readonly userName: string;
  readonly externalId: string | null;
  readonly email: string | null;
}

export interface Adoption {
  readonly user: UserRow;
  /** 'former' is a row that a directory deleted. */
  readonly by: 'external_id' | 'email' | 'former';
}

export function userNameTaken(): Error {
  return conflict('uniqueness', 'Another user has this userName. Case is ignored.');
}

/** A proved address beats a claimed one, and a live row beats one that an admin has deactivated. */
function theOnly(candidates: readonly UserRow[]): UserRow | undefined {
  const tierOf = (user: UserRow): number => (user.email_proved ? 0 : 2) + (user.status === 'deactivated' ? 1 : 0);
  const best = bestOf(candidates, tierOf);
  if (best.length > 1 && best.every((user) => tierOf(user) === 0)) {
    const ids = best.map(({ id }) => id).join(', ');
    throw conflict('identity_conflict', `Several users match this person: ${ids}. Deactivate all but one of them.`);
  }
  return best[0];
}

/** Neither a userName nor an externalId is enough if the other speaks against it: both get handed on to new people. */
function wasThisPerson(user: UserRow, { userName, externalId }: Names): boolean {
  if (user.external_id !== null && externalId !== null) return user.external_id === externalId;
  return user.user_name_key === fold(userName);
}

function choose(policy: Policy, names: Names, named: readonly UserRow[], linked: readonly UserRow[]): Adoption | null {
  const bySubject = linked.find((user) => user.directory_state === null);
  if (bySubject) return { user: bySubject, by: 'external_id' };
  // A leaver's second user is not for the next person who is given the address.
  const free = named.filter((user) => user.directory_state === null && user.deactivated_with === null);
  const byAddress = theOnly(free.filter((user) => isOnDomains(policy, user.email)));
  if (byAddress) return { user: byAddress, by: 'email' };
  const former = [...linked, ...named].find((user) => user.directory_state === 'deleted' && wasThisPerson(user, names));
  return former ? { user: former, by: 'former' } : null;
}

export function newcomerOf({ tenantId, actor }: Caller, { userName, externalId, email }: Names): Newcomer {
  return {
    tenantId,
    directoryId: actor.id,
    userNameKey: fold(userName).toWellFormed(),
    emailKey: fold(email ?? '').toWellFormed(),
    subjectHash: externalId === null ? '' : sha256(externalId),
  };
}

/** `adoption` is null if the person is new, and `others` share a name. Throws a 409 if a directory holds the userName. */
export async function findAdoptable(
  { db, policy, caller }: Change,
  names: Names,
  newcomer: Newcomer,
): Promise<{ adoption: Adoption | null; others: UserRow[] }> {
  const connectionId = policy.directoryConnections.get(newcomer.directoryId) ?? '';
  const { named, linked } = await caller.services.store.newcomers.likenessesOf(db, newcomer, connectionId);
  if (named.some((user) => user.user_name_key === newcomer.userNameKey && user.directory_state !== 'deleted'))
    throw userNameTaken();
  const adoption = choose(policy, names, named, linked);
  return { adoption, others: named.filter(({ id }) => id !== adoption?.user.id) };
}
