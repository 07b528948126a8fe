// A set-up link lets a customer's IT staff create a connection and a directory without an account. These start as
// pending, which means not yet in use. A link can access only its own pending rows, and they become active only when an
// admin confirms the link.
import type { Actor } from '../../changes/actor.js';
import { conflict, notFound } from '../../platform/errors.js';
import type { ServiceStatus } from '../../store/tables/sso.js';

/** A connection or a directory. */
interface ConnectionOrDirectory {
  readonly id: string;
  readonly status: ServiceStatus;
}

export function initialStatus(actor: Actor): ServiceStatus {
  return actor.type === 'setup_link' ? 'pending' : 'active';
}

/** Throws a 404 if the actor is a set-up link, and the row is not its own or no longer pending. */
export function requireVisibleTo<Row extends ConnectionOrDirectory>(actor: Actor, row: Row, what: string): Row {
  if (actor.type === 'setup_link' && (row.id !== actor.id || row.status !== 'pending')) throw notFound(what);
  return row;
}

/**
 * A pending row cannot be enabled directly. The link's holder may still be changing it, and only confirming the link
 * checks that the admin reviewed its latest settings.
 */
export function refuseIfPending({ id, status }: ConnectionOrDirectory, what: string): void {
  if (status === 'pending')
    throw conflict('setup_pending', `This ${what} is pending. Confirm the set-up link ${id}, or delete the ${what}.`);
}
