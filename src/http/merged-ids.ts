import { survivorOf } from '../people/users/users.js';
import type { Reader } from '../store/query/rows.js';

type Params = Readonly<Record<string, string>>;

/** The parameter that follows `/users/` or `/members/` in a route's path, written as `{id}` or `:id`. */
const USER_PARAMETER = /\/(?:users|members)\/[{:](\w+)/;

/** Wherever a path names a user, the id of one who was merged stands for the survivor. */
export async function followMerges(db: Reader, routePath: string, params: Params): Promise<Params> {
  const name = USER_PARAMETER.exec(routePath)?.[1];
  return name === undefined ? params : { ...params, [name]: await survivorOf(db, params[name] ?? '') };
}
