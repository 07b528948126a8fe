// Removes an erased person's name from a record that is kept: from its free text, and from the label of its `Author`
// (the user or admin key that created it). `time` is when the text was written.
import type { Author } from '../../access/model.js';
import type { PersonalData } from './personal-data.js';

const ERASED_LABEL = 'Erased user';

/** Only the label changes, because authority is checked by the id. A key's label may include the person's name. */
export function scrubAuthor(person: PersonalData, author: Author, time: number): Author {
  if (author.type === 'user') return person.ids.includes(author.id) ? { ...author, label: ERASED_LABEL } : author;
  return author.type === 'key' ? { ...author, label: person.distinctiveNames.removeFrom(author.label, time) } : author;
}

/** The result is cut to `length` to fit its column, because "[erased]" may be longer than the name that it replaces. */
export function scrubText(person: PersonalData, text: string, time: number, length: number): string {
  return person.distinctiveNames.removeFrom(text, time).slice(0, length);
}
