// Helpers for the connection and directory pages, which serve both admins and IT staff who have no account and came
// through a set-up link. A connection or a directory that is created through a set-up link takes the link's id.
import type { PageContext } from '../frame/screen.js';

/** The id of the set-up link through which the request came, or null for a signed-in user. */
export function setupLinkIdOf({ caller: { actor } }: PageContext): string | null {
  return actor.type === 'setup_link' ? actor.id : null;
}

/** The id for a new connection or directory: the set-up link's id, or else `stem`, numbered if it is taken. */
export function unusedId(context: PageContext, baseId: string, taken: readonly { readonly id: string }[]): string {
  let id = baseId;
  for (let number = 2; taken.some((each) => each.id === id); number++) id = `${baseId}-${number}`;
  return setupLinkIdOf(context) ?? id;
}
