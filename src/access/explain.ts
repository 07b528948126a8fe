// Puts the source of a role (a rule, an override and so on) into words for an admin.
import type { Origin, Source } from './model.js';
import { directoryIdOf } from './origins.js';

function originPhrase({ connection, directory }: Origin): string {
  if (directory !== null) return `, from the directory ${directoryIdOf(directory)}`;
  return connection === null ? '' : `, from the connection ${connection}`;
}

/** Why a role is held, in one sentence. */
export function explainSource(source: Source): string {
  switch (source.type) {
    case 'override':
      return `Set by ${source.override.author.label}`;
    case 'assignment':
      return `Assigned by ${source.assignment.author.label}`;
    case 'default':
      return 'The default role, as no rule matches';
    case 'role_attribute':
      return `Named in the role attribute${originPhrase(source.origin)}`;
    case 'rule': {
      const { match } = source.rule;
      if ('domain' in match) return `The address is on ${match.domain}`;
      const through = source.through.length === 0 ? '' : ` through ${source.through.toReversed().join(', then ')}`;
      return `${'group' in match ? 'In the group' : `${match.attribute} is`} ${source.matched}${through}${originPhrase(source.origin)}`;
    }
  }
}
