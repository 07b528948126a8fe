// The /Groups endpoint: renders groups, and turns writes into calls to people/groups/.
import {
  createGroup,
  deleteGroup,
  editGroup,
  getDirectoryGroup,
  type GroupEdit,
  type SavedGroup,
} from '../../people/groups/directory-groups.js';
import { scanMembers } from '../../store/directory/queries.js';
import { searchGroups } from '../../store/directory/search.js';
import type { GroupRow } from '../../store/tables/directory.js';
import { badRequest, quoted } from '../errors.js';
import { metaOf, checkIfMatch, type Endpoint, type ScimRequest, type Meta, type Reply } from '../request.js';
import { groupEditOf } from './patch.js';
import { listOf, type JsonObject } from '../json.js';
import { allSteps, readPatch, readResource } from '../patch/operations.js';
import type { Projection } from '../query/projection.js';
import { GROUP, USER } from '../schema/schema.js';

const SKIPPED_SHOWN = 10;

function metaOfGroup(scimRequest: ScimRequest, row: GroupRow): Meta {
  return metaOf(scimRequest, GROUP, row.id, row, `W/"${row.revision.toString(36)}"`);
}

function renderWithoutMembers(scimRequest: ScimRequest, row: GroupRow, projection: Projection): JsonObject {
  const { id, name: displayName, external_id: externalId } = row;
  return projection.apply({
    schemas: [GROUP.schema.id],
    id,
    displayName,
    ...(externalId !== null && { externalId }),
    meta: metaOfGroup(scimRequest, row),
  });
}

/** Streams the members in batches, so that a large group neither fills memory nor blocks the event loop. */
async function* renderWithMembers(
  scimRequest: ScimRequest,
  row: GroupRow,
  projection: Projection,
): AsyncGenerator<string> {
  let prefix = `${JSON.stringify(renderWithoutMembers(scimRequest, row, projection)).slice(0, -1)},"members":[`;
  let isFirst = true;
  for await (const batch of scanMembers(scimRequest.db, row.id)) {
    const members = batch.map(({ id, label, type }) => ({
      value: id,
      display: label,
      $ref: `${scimRequest.baseUrl}${(type === USER.name ? USER : GROUP).endpoint}/${id}`,
      type,
    }));
    const text = JSON.stringify(listOf(projection.apply({ members }).members)).slice(1, -1);
    if (text === '') continue;
    yield prefix + text;
    [prefix, isFirst] = [',', false];
  }
  yield `${isFirst ? prefix : ''}]}`;
}

function replyWith(scimRequest: ScimRequest, row: GroupRow, projection: Projection, status = 200): Reply {
  const meta = metaOfGroup(scimRequest, row);
  return projection.includes('members')
    ? { status, meta, stream: renderWithMembers(scimRequest, row, projection) }
    : { status, meta, body: renderWithoutMembers(scimRequest, row, projection) };
}

/**
 * A provider would retry an error for ever, so a member that does not exist is left out, and reported in the
 * directory's request log.
 */
function logSkippedMembers({ note }: ScimRequest, { group, skipped }: SavedGroup): GroupRow {
  const shown = skipped.slice(0, SKIPPED_SHOWN).map(quoted).join(', ');
  if (skipped.length > 0) note(`Skipped members that name no user of the directory (${skipped.length}): ${shown}.`);
  return group;
}

/** The edit for a POST or a PUT. If the body has no `members`, the group's members are not changed. */
async function editOfBody({ body, note }: ScimRequest): Promise<GroupEdit & { name: string }> {
  const edit = await groupEditOf(allSteps(readResource(GROUP, body, note)));
  if (edit.name === undefined) throw badRequest('invalidValue', 'displayName is required.');
  return { externalId: null, ...edit, name: edit.name };
}

function ifMatchPrecondition(scimRequest: ScimRequest): (stored: GroupRow) => void {
  return (stored) => checkIfMatch(scimRequest, metaOfGroup(scimRequest, stored).version);
}

async function save(scimRequest: ScimRequest, id: string, edit: GroupEdit): Promise<GroupRow> {
  return logSkippedMembers(
    scimRequest,
    await editGroup(scimRequest.caller, id, ifMatchPrecondition(scimRequest), edit),
  );
}

export const GROUPS: Endpoint = {
  type: GROUP,
  async search(scimRequest, search, projection) {
    const { rows, total } = await searchGroups(scimRequest.db, search);
    const resources = projection.includes('members')
      ? rows.map((row) => () => renderWithMembers(scimRequest, row, projection))
      : rows.map((row) => renderWithoutMembers(scimRequest, row, projection));
    return { total, resources };
  },
  async create(scimRequest, projection) {
    const saved = await createGroup(scimRequest.caller, await editOfBody(scimRequest));
    return replyWith(scimRequest, logSkippedMembers(scimRequest, saved), projection, 201);
  },
  methods: {
    GET: async (scimRequest, id, projection) =>
      replyWith(scimRequest, await getDirectoryGroup(scimRequest.db, scimRequest.viewer, id), projection),
    PUT: async (scimRequest, id, projection) =>
      replyWith(scimRequest, await save(scimRequest, id, await editOfBody(scimRequest)), projection),
    async PATCH(scimRequest, id, projection) {
      const group = await save(
        scimRequest,
        id,
        await groupEditOf(allSteps(readPatch(GROUP, scimRequest.body, scimRequest.note))),
      );
      // RFC 7644 3.5.2 requires a body if the client named attributes.
      return projection.isNarrowed
        ? replyWith(scimRequest, group, projection)
        : { status: 204, meta: metaOfGroup(scimRequest, group) };
    },
    async DELETE(scimRequest, id) {
      if (!(await deleteGroup(scimRequest.caller, id, ifMatchPrecondition(scimRequest))))
        scimRequest.note('Another directory holds this group too, so it stays with the members that that one added.');
      return { status: 204 };
    },
  },
};
