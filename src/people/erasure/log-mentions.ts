// Removes an erased person from the sign-in traces (the stored details of recent sign-in attempts) and the SCIM request
// logs. Both are limited in size, so they are scanned whole.
import { unescape } from 'node:querystring';
import { fold } from '../../access/fold.js';
import { timeSliced } from '../../platform/concurrency/time-slicing.js';
import type { Writer } from '../../store/query/rows.js';
import { directories, directoryRequests } from '../../store/tables/directory.js';
import { signInTraces, type SignInTraceRow } from '../../store/tables/sso.js';
import { scrubText } from './authors.js';
import { editOf, type Edit } from './edits.js';
import { ERASED_TEXT } from './name-matcher.js';
import type { PersonalData } from './personal-data.js';
import { isTheirAttempt } from './sign-in-attempts.js';

/** Scrubs the person from another user's trace. That user's own address, name and subject are left alone. */
function traceEdits(person: PersonalData, trace: SignInTraceRow): Edit[] {
  const { detail, created_at } = trace;
  const scrub = (text: string): string => person.distinctiveNames.removeFrom(text, created_at);
  return editOf(signInTraces, trace, {
    message: trace.message && scrub(trace.message),
    detail: {
      ...detail,
      expected: detail.expected && scrub(detail.expected),
      received: detail.received && scrub(detail.received),
      roles: detail.roles.map((role) => ({ ...role, because: scrub(role.because) })),
      hints: detail.hints.map(scrub),
    },
  });
}

export async function scrubTraces(db: Writer, person: PersonalData): Promise<void> {
  for await (const traces of timeSliced(db.scan(signInTraces, {}, 'id'))) {
    for (const trace of traces) {
      const { id, connection_id: connection, created_at: time, detail } = trace;
      const attempt = { connection, time, subject: detail.subject ?? '', email: detail.email ?? '' };
      if (await isTheirAttempt(db, person, attempt)) await db.delete(signInTraces, { id });
      else for (const edit of traceEdits(person, trace)) await edit(db);
    }
  }
}

/** Scrubs the path of a SCIM request. A client may put a percent-encoded name after /Users/ instead of an id. */
function scrubPath(person: PersonalData, path: string, time: number): string {
  const scrubbed = path.replace(/(?<=\/Users\/)[^/?]+/i, (segment) => {
    const name = unescape(segment);
    const isTheirs = time < (person.names.get(fold(name)) ?? 0) || person.distinctiveNames.isIn(name, time);
    return isTheirs ? ERASED_TEXT : segment;
  });
  return scrubText(person, scrubbed, time, 500);
}

export async function scrubDirectoryRequests(db: Writer, person: PersonalData): Promise<void> {
  for (const { id } of await db.list(directories, {})) {
    for await (const requests of timeSliced(db.scan(directoryRequests, { directory_id: id }, 'id'))) {
      const edits = requests.flatMap((row) =>
        editOf(directoryRequests, row, {
          path: scrubPath(person, row.path, row.created_at),
          detail: row.detail && scrubText(person, row.detail, row.created_at, 1000),
        }),
      );
      for (const edit of edits) await edit(db);
    }
  }
}
