// Code shared by all one-time links: invites, password resets, owner recovery and the first run.
import type { Actor } from '../../changes/actor.js';
import type { Caller } from '../../changes/change.js';
import type { Services } from '../../changes/services.js';
import { newToken, sha256 } from '../../platform/crypto/crypto.js';
import { AppError } from '../../platform/errors.js';
import { sendMail, type Mail } from '../../platform/mail.js';

/** Tenant admins are customers, and must not turn the operator's server into a source of spam. */
const MAILS_PER_TENANT_AN_HOUR = 1000;

export const LINK_PATHS = {
  invite: '/invite',
  reset: '/reset-password',
  recovery: '/recover',
  first_run: '/first-run',
} as const;
export type LinkKind = keyof typeof LINK_PATHS;

export interface Link {
  readonly url: string;
  readonly hash: string;
}

export function newLink({ settings }: Services, kind: LinkKind): Link {
  const token = newToken();
  return { url: `${settings.public_url}${LINK_PATHS[kind]}?token=${token}`, hash: sha256(token) };
}

/** The actor for a change made by whoever opens a link of this kind. */
export function linkActor(kind: LinkKind): Actor {
  return { type: 'link', id: kind, label: `${kind} link` };
}

const HOW_TO_RENEW: Record<LinkKind, string> = {
  invite: 'Sign in if you have joined already, or ask your administrator for a new invite.',
  reset: 'Ask for a new one from the sign-in page.',
  recovery: 'Run "rolegate recover" again.',
  first_run: 'If there is no organisation yet, restart Rolegate for a new one.',
};

export function invalidLinkError(kind: LinkKind): AppError {
  return new AppError(
    410,
    'link_invalid',
    `This link has expired, was withdrawn or has been used. ${HOW_TO_RENEW[kind]}`,
  );
}

export function canMail({ settings }: Services): boolean {
  return settings.smtp_url !== undefined;
}

async function isWithinMailLimit({ services: { ephemeral, log }, tenantId }: Caller): Promise<boolean> {
  try {
    const { count } = await ephemeral.count(`mail ${tenantId}`, 3600);
    if (count === MAILS_PER_TENANT_AN_HOUR + 1) log.warn({ tenant_id: tenantId }, 'a tenant reached its mail limit');
    return count <= MAILS_PER_TENANT_AN_HOUR;
  } catch (error) {
    // The change has already committed. Throwing now would lose its link, which the caller can still show to the admin.
    log.warn({ err: error }, 'could not count a mail, so it was not sent');
    return false;
  }
}

/** True if the mail was sent. Call after the change has committed. */
export async function mailForTenant(caller: Caller, mail: Mail): Promise<boolean> {
  return canMail(caller.services) && (await isWithinMailLimit(caller)) && sendMail(caller.services, mail);
}
