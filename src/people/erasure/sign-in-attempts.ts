// Part of erasure: decides whether a recorded sign-in attempt was made by the person being erased.
import { sha256 } from '../../platform/crypto/crypto.js';
import type { Reader } from '../../store/query/rows.js';
import { identities } from '../../store/tables/people.js';
import { subjectKey, type PersonalData } from './personal-data.js';

/**
 * A sign-in attempt as a sign-in trace (a diagnostic record for admins) or a `sign_in.refused` event records it, with
 * no user id.
 */
export interface Attempt {
  readonly connection: string;
  readonly subject: string;
  readonly email: string;
  readonly time: number;
}

/**
 * Whether the person made this attempt, judging by its subject or e-mail address. If that subject is now linked to
 * another user, the attempt is the person's only if they once had the subject and the attempt is older than that link.
 */
export async function isTheirAttempt(db: Reader, person: PersonalData, attempt: Attempt): Promise<boolean> {
  const { connection, subject, email, time } = attempt;
  const hasTheirSubject = person.subjects.has(subjectKey(connection, subject));
  if (!hasTheirSubject && ![email, subject].some((text) => person.addresses.isIn(text, time))) return false;
  const link = await db.get(identities, { connection_id: connection, subject_hash: sha256(subject) });
  return !link || person.ids.includes(link.user_id) || (hasTheirSubject && time < link.created_at);
}
