// A set-up link as the admin API and the console show it. With such a link, a customer's IT staff create a connection
// and a directory, which stay pending until an admin confirms them. `revision` is a hash of those pending settings, and
// `maker` is whoever created the link.
import { z } from 'zod';
import { Delegation } from '../../changes/delegation.js';
import type { Policy } from '../../changes/policy.js';
import { isoTime } from '../../platform/validation.js';
import type { Reader } from '../../store/query/rows.js';
import type { SetupLinkRow } from '../../store/tables/setup-links.js';
import { pendingSetup } from './setup-links.js';

export const setupLinkView = z.object({
  id: z.string().describe('Also the id of the connection and the directory that it makes'),
  name: z.string(),
  status: z
    .enum(['open', 'confirmed', 'revoked', 'expired', 'suspended'])
    .describe('A link is suspended, for good, once its maker loses sso:manage'),
  pending: z.array(z.enum(['connection', 'directory'])).describe('What waits to be confirmed'),
  revision: z.string(),
  maker: z.object({ type: z.string(), id: z.string(), label: z.string() }).nullable().describe('Null for the operator'),
  created_at: z.iso.datetime(),
  expires_at: z.iso.datetime(),
});
export type SetupLinkView = z.output<typeof setupLinkView>;

export const newSetupLinkView = setupLinkView.extend({ url: z.string().describe('Shown this once') });

async function statusOf(db: Reader, policy: Policy, link: SetupLinkRow): Promise<SetupLinkView['status']> {
  const now = Date.now();
  if (link.status === 'confirmed' || link.status === 'revoked') return link.status;
  if (link.expires_at <= now) return 'expired';
  return (await new Delegation(db, policy, now).isSetupLinkValid(link)) ? 'open' : 'suspended';
}

export async function describeSetupLink(db: Reader, policy: Policy, link: SetupLinkRow): Promise<SetupLinkView> {
  const setup = await pendingSetup(db, link.id);
  return {
    id: link.id,
    name: link.name,
    status: await statusOf(db, policy, link),
    pending: (['connection', 'directory'] as const).filter((part) => setup[part] !== null),
    revision: setup.revision,
    maker: link.maker,
    created_at: isoTime(link.created_at),
    expires_at: isoTime(link.expires_at),
  };
}
