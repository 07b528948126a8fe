import { survivorOf } from '../people/users/users.js';
import type { Reader } from '../store/query/rows.js';

type Params = Readonly<Record<string, string>>;

/** The parameter that follows `/users/` or `/members/` in a route's path, written as `{id}` or `:id`. */
const USER_PARAMETER = /\/(?:users|members)\/[{:](\w+)/;

/** If the path has the id of a user who was merged into another, replaces it with the id of the surviving user. */
export async function followMerges(db: Reader, routePath: string, params: Params): Promise<Params> {
  const name = USER_PARAMETER.exec(routePath)?.[1];
  return name === undefined ? params : { ...params, [name]: await survivorOf(db, params[name] ?? '') };
}
