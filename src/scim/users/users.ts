// The /Users endpoint: renders users, and turns writes into calls to people/provisioning/.
import { deleteDirectoryUser, getDirectoryUser } from '../../people/provisioning/directory-users.js';
import { createDirectoryUser } from '../../people/provisioning/provisioning.js';
import { distinct, groupBy } from '../../platform/collections.js';
import { sha256 } from '../../platform/crypto/crypto.js';
import type { ShownUser, UserWithGroups } from '../../store/directory/look-ups.js';
import { membershipsOf, type Membership } from '../../store/directory/queries.js';
import { searchDirectoryUsers, type Found, type Search } from '../../store/directory/search.js';
import type { Reader } from '../../store/query/rows.js';
import type { DirectoryUserRow } from '../../store/tables/directory.js';
import { metaOf, checkIfMatch, type Endpoint, type ScimRequest, type Meta, type Reply } from '../request.js';
import type { JsonObject } from '../json.js';
import { allSteps, readResource } from '../patch/operations.js';
import type { Projection } from '../query/projection.js';
import { GROUP, USER } from '../schema/schema.js';
import { applySteps } from './patch.js';
import { extensionsOf, profileOf } from './profile.js';
import { writeUser } from './writes.js';

function resourceIn(row: ShownUser): JsonObject {
  return JSON.parse(row.resource) as JsonObject;
}

/** Removes duplicates, since several directories may have added the user to the same group. */
function groupsIn(memberships: readonly Membership[]): Membership[] {
  return memberships.length < 2
    ? [...memberships]
    : [...new Map(memberships.map((row) => [row.group_id, row])).values()];
}

/** The user's ETag. A change to a group does not touch its members' rows, so a hash of their groups is included. */
function versionOf({ revision }: ShownUser, memberships: readonly Membership[]): string {
  const groups = groupsIn(memberships)
    .map(({ group_id, name }) => group_id + name)
    .sort();
  return `W/"${revision.toString(36)}${groups.length === 0 ? '' : `-${sha256(groups.join('\n')).slice(0, 12)}`}"`;
}

function render(
  scimRequest: ScimRequest,
  row: ShownUser,
  memberships: readonly Membership[],
): JsonObject & { meta: Meta } {
  const resource = resourceIn(row);
  return {
    schemas: [USER.schema.id, ...extensionsOf(resource)],
    id: row.id,
    ...resource,
    groups: groupsIn(memberships).map(({ group_id, name }) => ({
      value: group_id,
      display: name,
      $ref: `${scimRequest.baseUrl}${GROUP.endpoint}/${group_id}`,
      type: 'direct',
    })),
    meta: metaOf(scimRequest, USER, row.id, row, versionOf(row, memberships)),
  };
}

async function membershipsOfOne(db: Reader, account: DirectoryUserRow): Promise<Membership[]> {
  return (await membershipsOf(db, [account.user_id])).filter(({ id }) => id === account.id);
}

async function replyWith(scimRequest: ScimRequest, row: DirectoryUserRow, projection: Projection): Promise<Reply> {
  const resource = render(scimRequest, row, await membershipsOfOne(scimRequest.db, row));
  return { status: 200, body: projection.apply(resource), meta: resource.meta };
}

function ifMatchPrecondition(scimRequest: ScimRequest): (row: DirectoryUserRow, db: Reader) => Promise<void> {
  return async (row, db) => {
    if (scimRequest.ifMatch !== undefined) checkIfMatch(scimRequest, versionOf(row, await membershipsOfOne(db, row)));
  };
}

async function findUsers({ db, viewer, usersByName }: ScimRequest, search: Search): Promise<Found<UserWithGroups>> {
  const { condition, offset, limit } = search;
  // A fast path for `userName eq`. Providers send it before each create, so it makes up most of a sync's reads.
  if (condition?.op === 'eq' && condition.attribute === 'userName') {
    const withThatName = await usersByName.get([db.tenantId, String(condition.value).toWellFormed()]);
    // `viewer` is the directory that is asking. If only other directories have this name, the full search decides.
    const own = withThatName.filter(({ user }) => user.directory === viewer);
    if (own.length > 0 || withThatName.length === 0)
      return { total: own.length, rows: own.slice(offset, offset + limit) };
  }
  const { rows, total } = await searchDirectoryUsers(db, search);
  const ids = distinct(rows.map((row) => row.user_id));
  const byAccount = groupBy(await membershipsOf(db, ids), (row) => row.id);
  return { total, rows: rows.map((user) => ({ user, memberships: byAccount.get(user.id) ?? [] })) };
}

async function write(scimRequest: ScimRequest, id: string, projection: Projection): Promise<Reply> {
  return replyWith(scimRequest, await writeUser(scimRequest, id, ifMatchPrecondition(scimRequest)), projection);
}

export const USERS: Endpoint = {
  type: USER,
  async search(scimRequest, search, projection) {
    const { rows, total } = await findUsers(scimRequest, search);
    return {
      total,
      resources: rows.map(({ user, memberships }) => projection.apply(render(scimRequest, user, memberships))),
    };
  },
  async create(scimRequest, projection) {
    const given = applySteps({}, allSteps(readResource(USER, scimRequest.body, scimRequest.note)));
    const row = await createDirectoryUser(scimRequest.caller, profileOf({ ...given, active: given.active ?? true }));
    const resource = render(scimRequest, row, []);
    return { status: 201, body: projection.apply(resource), meta: resource.meta };
  },
  methods: {
    GET: async (scimRequest, id, projection) =>
      replyWith(scimRequest, await getDirectoryUser(scimRequest.db, scimRequest.viewer, id), projection),
    PUT: write,
    PATCH: write,
    async DELETE(scimRequest, id) {
      await deleteDirectoryUser(scimRequest.caller, id, ifMatchPrecondition(scimRequest));
      return { status: 204 };
    },
  },
};
