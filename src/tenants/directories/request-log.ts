// A directory's recent SCIM requests, for whoever must find out why a sync fails. No body, secret or filter value is
// kept.
import { z } from 'zod';
import { mapPage, type Page, type PageRequest } from '../../platform/collections.js';
import { isoTime } from '../../platform/validation.js';
import type { Reader } from '../../store/query/rows.js';
import { directoryRequests } from '../../store/tables/directory.js';

export const directoryRequestView = z.object({
  id: z.string().describe('The request id, which is also in the server log and the audit log'),
  time: z.iso.datetime(),
  method: z.string(),
  path: z.string().describe('With the filter, less its values'),
  status: z.int(),
  problem: z.boolean().describe('The request failed, or a part of it was skipped'),
  detail: z.string().nullable(),
  user_agent: z.string().nullable(),
  milliseconds: z.int(),
});
export type DirectoryRequestView = z.output<typeof directoryRequestView>;

/** Newest first. */
export async function listDirectoryRequests(
  db: Reader,
  directoryId: string,
  { problems = false, ...request }: PageRequest & { readonly problems?: boolean | undefined },
): Promise<Page<DirectoryRequestView>> {
  const where = { directory_id: directoryId, ...(problems && { problem: true }) };
  return mapPage(await db.page(directoryRequests, where, 'id', request, true), (row) => {
    const { id, method, path, status, problem, detail, user_agent, milliseconds } = row;
    return { id, time: isoTime(row.created_at), method, path, status, problem, detail, user_agent, milliseconds };
  });
}
