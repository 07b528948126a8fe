// The columns that record the maker (the creator) of a SCIM credential, an app key or a webhook secret.
import type { Author } from '../../access/model.js';
import { json, nullable, uuid, type Column } from './table.js';

export interface MakerColumns {
  /** The actor who created the secret. The secret was shown to them, so they may still know it. Null if unknown. */
  readonly maker: Author | null;
  /** The id of the user who created the secret. If an admin key created it, the id of the user who made that key. */
  readonly maker_user_id: string | null;
}

export const MAKER_COLUMNS: { readonly [Key in keyof MakerColumns]: Column<MakerColumns[Key]> } = {
  maker: nullable(json<Author>()),
  maker_user_id: nullable(uuid),
};
