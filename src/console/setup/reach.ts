// A set-up link shares the guided pages with admins. What it makes there bears its own id.
import type { Visit } from '../frame/screen.js';

export function setupLinkOf({ caller: { actor } }: Visit): string | null {
  return actor.type === 'setup_link' ? actor.id : null;
}

/** The id for something new: the link's own, or else `stem` with a number if that is taken. */
export function freeId(visit: Visit, stem: string, taken: readonly { readonly id: string }[]): string {
  let id = stem;
  for (let number = 2; taken.some((each) => each.id === id); number++) id = `${stem}-${number}`;
  return setupLinkOf(visit) ?? id;
}
