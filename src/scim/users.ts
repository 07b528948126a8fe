import {
  createDirectoryUser,
  deleteDirectoryUser,
  getDirectoryUser,
  reviseDirectoryUser,
} from '../people/directory-users.js';
import { canonicalJson } from '../platform/canonical-json.js';
import { distinct, groupBy } from '../platform/collections.js';
import { sha256 } from '../platform/crypto.js';
import type { ShownUser, UserWithGroups } from '../store/directory-look-ups.js';
import { membershipsOf, type Membership } from '../store/directory-queries.js';
import { searchDirectoryUsers, type Found, type Search } from '../store/directory-search.js';
import type { Reader } from '../store/rows.js';
import type { DirectoryUserRow } from '../store/tables/directory.js';
import { metaOf, refuseOtherVersion, type Endpoint, type Exchange, type Meta, type Reply } from './exchange.js';
import type { JsonObject } from './json.js';
import { stepsOfPatch, stepsOfResource } from './operations.js';
import type { Projection } from './projection.js';
import { GROUP, USER } from './schema.js';
import { applySteps } from './user-patch.js';
import { extensionsOf, profileOf } from './user-profile.js';

function resourceIn(row: ShownUser): JsonObject {
  return JSON.parse(row.resource) as JsonObject;
}

/** A change to a group leaves its members' rows alone, so their groups go into the tag instead. */
function versionOf({ revision }: ShownUser, memberships: readonly Membership[]): string {
  const groups = memberships.map(({ id, name }) => id + name).sort();
  return `W/"${revision.toString(36)}${groups.length === 0 ? '' : `-${sha256(groups.join('\n')).slice(0, 12)}`}"`;
}

function render(exchange: Exchange, row: ShownUser, memberships: readonly Membership[]): JsonObject & { meta: Meta } {
  const resource = resourceIn(row);
  return {
    schemas: [USER.schema.id, ...extensionsOf(resource)],
    id: row.user_id,
    ...resource,
    groups: memberships.map(({ id, name }) => ({
      value: id,
      display: name,
      $ref: `${exchange.baseUrl}${GROUP.endpoint}/${id}`,
      type: 'direct',
    })),
    meta: metaOf(exchange, USER, row.user_id, row, versionOf(row, memberships)),
  };
}

async function replyWith(exchange: Exchange, row: DirectoryUserRow, projection: Projection): Promise<Reply> {
  const resource = render(exchange, row, await membershipsOf(exchange.db, [row.user_id]));
  return { status: 200, body: projection.apply(resource), meta: resource.meta };
}

async function refuseIfChanged(exchange: Exchange, row: DirectoryUserRow, db: Reader): Promise<void> {
  if (exchange.ifMatch !== undefined)
    refuseOtherVersion(exchange, versionOf(row, await membershipsOf(db, [row.user_id])));
}

function revise(exchange: Exchange, id: string, edit: (stored: JsonObject) => JsonObject): Promise<DirectoryUserRow> {
  return reviseDirectoryUser(exchange.caller, id, async (row, db) => {
    await refuseIfChanged(exchange, row, db);
    const before = resourceIn(row);
    const edited = edit(resourceIn(row));
    // Only saying so reactivates a user. Leaving `active` out, or removing it, changes nothing.
    const after: JsonObject = { ...edited, active: edited.active ?? before.active };
    const changed = distinct([...Object.keys(before), ...Object.keys(after)]).filter(
      (key) => canonicalJson(before[key] ?? null) !== canonicalJson(after[key] ?? null),
    );
    return { before: profileOf(before), after: profileOf(after), changed };
  });
}

function resourceOfBody({ body, note }: Exchange): JsonObject {
  return applySteps({}, stepsOfResource(USER, body, note));
}

async function findUsers({ db, usersByName }: Exchange, search: Search): Promise<Found<UserWithGroups>> {
  const { condition, offset, limit } = search;
  // Providers ask this before each create, so it is most of a sync's reads.
  if (condition?.op === 'eq' && condition.attribute === 'userName') {
    const found = await usersByName.get([db.tenantId, String(condition.value).toWellFormed()]);
    return found ? { total: 1, rows: [found].slice(offset, offset + limit) } : { total: 0, rows: [] };
  }
  const { rows, total } = await searchDirectoryUsers(db, search);
  const ids = rows.map((row) => row.user_id);
  const byUser = groupBy(await membershipsOf(db, ids), (row) => row.user_id);
  return { total, rows: rows.map((user) => ({ user, memberships: byUser.get(user.user_id) ?? [] })) };
}

export const USERS: Endpoint = {
  type: USER,
  async search(exchange, search, projection) {
    const { rows, total } = await findUsers(exchange, search);
    return {
      total,
      resources: rows.map(({ user, memberships }) => projection.apply(render(exchange, user, memberships))),
    };
  },
  async create(exchange, projection) {
    const given = resourceOfBody(exchange);
    const row = await createDirectoryUser(exchange.caller, profileOf({ ...given, active: given.active ?? true }));
    const resource = render(exchange, row, []);
    return { status: 201, body: projection.apply(resource), meta: resource.meta };
  },
  methods: {
    GET: async (exchange, id, projection) => replyWith(exchange, await getDirectoryUser(exchange.db, id), projection),
    async PUT(exchange, id, projection) {
      const given = resourceOfBody(exchange);
      return replyWith(exchange, await revise(exchange, id, () => given), projection);
    },
    async PATCH(exchange, id, projection) {
      const steps = stepsOfPatch(USER, exchange.body, exchange.note);
      return replyWith(exchange, await revise(exchange, id, (stored) => applySteps(stored, steps)), projection);
    },
    async DELETE(exchange, id) {
      await deleteDirectoryUser(exchange.caller, id, (row, db) => refuseIfChanged(exchange, row, db));
      return { status: 204 };
    },
  },
};
