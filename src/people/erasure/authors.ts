// Takes a person out of the author and the free text of something that stays.
import type { Author } from '../../access/model.js';
import type { PersonalData } from './personal-data.js';

const ERASED_LABEL = 'Erased user';

/** The id stays, since authority is judged by it. A key may be named after the person. */
export function scrubAuthor(person: PersonalData, author: Author, time: number): Author {
  if (author.type === 'user') return person.ids.includes(author.id) ? { ...author, label: ERASED_LABEL } : author;
  return author.type === 'key' ? { ...author, label: person.distinctiveNames.removeFrom(author.label, time) } : author;
}

/** The result fits a column of `length`, although the mark may be longer than the name. */
export function scrubText(person: PersonalData, text: string, time: number, length: number): string {
  return person.distinctiveNames.removeFrom(text, time).slice(0, length);
}
