// The columns that record who created a SCIM credential, an app key or a webhook secret.
import type { Author } from '../../access/model.js';
import { json, nullable, uuid, type Column } from './table.js';

export interface MakerColumns {
  /** Who created the secret, and so has seen it. Null if that is not known. */
  readonly maker: Author | null;
  /** The maker if that is a person, or else the person whose admin key it was. */
  readonly maker_user_id: string | null;
}

export const MAKER_COLUMNS: { readonly [Key in keyof MakerColumns]: Column<MakerColumns[Key]> } = {
  maker: nullable(json<Author>()),
  maker_user_id: nullable(uuid),
};
