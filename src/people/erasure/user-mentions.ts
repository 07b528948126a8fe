// Removes an erased person from other users' rows: as the admin who gave those users access (`author`), in a reason or
// a note, and in attributes such as `manager`.
import type { Author, Override } from '../../access/model.js';
import { authorOf } from '../../changes/actor.js';
import { changeAccessOfMany, bumpUserVersions } from '../../changes/change-access.js';
import type { Change } from '../../changes/change.js';
import { chunks, distinct } from '../../platform/collections.js';
import { TimeSlicer } from '../../platform/concurrency/time-slicing.js';
import type { Reader } from '../../store/query/rows.js';
import { directoryUsers } from '../../store/tables/directory.js';
import { assignments, grants, identities, users, type UserRow } from '../../store/tables/people.js';
import { reviewDecisions, reviews } from '../../store/tables/reviews.js';
import { accountEdits, identityEdits } from './attribute-mentions.js';
import { scrubAuthor, scrubText } from './authors.js';
import { editOf, type Edit } from './edits.js';
import type { PersonalData } from './personal-data.js';

const USERS_AT_ONCE = 64;

function scrubOverride(person: PersonalData, override: Override): Override {
  const { author, reason, created_at, beneath } = override;
  return {
    ...override,
    author: scrubAuthor(person, author, created_at),
    reason: reason && scrubText(person, reason, created_at, 500),
    ...(beneath && { beneath: scrubOverride(person, beneath) }),
  };
}

function userEdits(person: PersonalData, user: UserRow, now: number): Edit[] {
  const { override, invite, ended_access: ended } = user;
  return editOf(users, user, {
    override: override && scrubOverride(person, override),
    ended_access: ended && {
      ...ended,
      admin_keys: ended.admin_keys.map(({ id, name }) => ({ id, name: scrubText(person, name, now, 200) })),
    },
    invite: invite && {
      ...invite,
      author: scrubAuthor(person, invite.author, now),
      handed_to: invite.handed_to && scrubAuthor(person, invite.handed_to, now),
    },
  });
}

/** The edits that remove the person from these users' rows, each with the id of the user whose row it changes. */
async function editsFor(
  db: Reader,
  person: PersonalData,
  batch: readonly UserRow[],
  now: number,
): Promise<[string, Edit][]> {
  const others = batch.filter(({ id }) => !person.ids.includes(id));
  const theirs = { user_id: others.map(({ id }) => id) };
  const slicer = new TimeSlicer();
  const edits = others.flatMap((user) => userEdits(person, user, now).map((edit): [string, Edit] => [user.id, edit]));
  async function add<Row extends { user_id: string }>(rows: Row[], editsOf: (row: Row) => Edit[]): Promise<void> {
    for (const row of rows) {
      await slicer.pause();
      for (const edit of editsOf(row)) edits.push([row.user_id, edit]);
    }
  }
  const withScrubbedAuthor = (row: { author: Author; created_at: number }): { author: Author } => ({
    author: scrubAuthor(person, row.author, row.created_at),
  });
  await add(await db.list(directoryUsers, theirs), (row) => accountEdits(person, row, now));
  await add(await db.list(identities, theirs), (row) => identityEdits(person, row, now));
  await add(await db.list(assignments, theirs), (row) => editOf(assignments, row, withScrubbedAuthor(row)));
  await add(await db.list(grants, theirs), (row) => editOf(grants, row, withScrubbedAuthor(row)));
  for (const { id } of await db.list(reviews, {})) {
    await add(await db.list(reviewDecisions, { review_id: id, ...theirs }), (row) => {
      const note = row.note && scrubText(person, row.note, row.created_at, 500);
      return editOf(reviewDecisions, row, { ...withScrubbedAuthor(row), note });
    });
  }
  return edits;
}

/**
 * The ids of the other users whose rows mention the person. It reads every user, so call it outside the tenant's lock.
 */
export async function usersMentioning(db: Reader, person: PersonalData): Promise<Set<string>> {
  const found = new Set<string>();
  for await (const batch of db.scan(users, {}, 'id', USERS_AT_ONCE)) {
    for (const [userId] of await editsFor(db, person, batch, Date.now())) found.add(userId);
  }
  return found;
}

export async function scrubUsers(tx: Change, person: PersonalData, userIds: Iterable<string>): Promise<void> {
  const { db, policy, caller, now } = tx;
  // The erasure was refused if any rule names the person, so only a rule on the `manager` attribute can stop matching.
  const mayChangeRoles = policy.rules.some(({ match }) => 'attribute' in match && /manager/i.test(match.attribute));
  for (const id of chunks([...userIds], USERS_AT_ONCE)) {
    const edits = await editsFor(db, person, await db.list(users, { id }), now);
    const changed = distinct(edits.map(([userId]) => userId));
    const write = async (): Promise<void> => {
      for (const [, edit] of edits) await edit(db);
    };
    if (mayChangeRoles) await changeAccessOfMany(tx, changed, authorOf(caller.actor), write);
    else await write().then(() => bumpUserVersions(tx, changed));
  }
}
