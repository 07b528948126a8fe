// Combines the steps of a SCIM write to a group (each changes one attribute) into one `GroupEdit`, without reading the
// group.
import type { GroupEdit } from '../../people/groups/directory-groups.js';
import { TimeSlicer } from '../../platform/concurrency/time-slicing.js';
import type { Condition } from '../../store/directory/filter.js';
import { badRequest } from '../errors.js';
import { isObject, listOf, getProperty } from '../json.js';
import type { Op, Step } from '../patch/operations.js';
import type { Path } from '../patch/paths.js';
import { readSimple, readText } from '../schema/values.js';

const MEMBERS_PER_SLICE = 1000;

function idsSelectedBy(filter: Condition): string[] {
  if (filter.op === 'or') return filter.parts.flatMap(idsSelectedBy);
  if (filter.op === 'eq') return [String(filter.value)];
  throw badRequest('invalidFilter', 'A path can select members only with "value eq" and "or".');
}

/** A member's id. Only `value` is read. A client's `display`, `$ref` and `type` are often null or out of date. */
function idOf(entry: unknown): string {
  const id = isObject(entry) ? getProperty(entry, 'value') : entry;
  if (typeof id !== 'string')
    throw badRequest('invalidValue', 'Each of members must have the id of a user or a group as its value.');
  return readText(id, 'members.value');
}

async function editMembers(edit: GroupEdit, op: Op, { sub, filter }: Path, value: unknown): Promise<void> {
  if (sub && sub.name !== 'value') throw badRequest('mutability', `members.${sub.name} is read-only.`);
  const move = (id: string, joins: boolean): void => {
    (joins ? edit.add : edit.remove).add(id);
    (joins ? edit.remove : edit.add).delete(id);
  };
  if (filter) {
    if (op !== 'add') for (const id of idsSelectedBy(filter)) move(id, false);
    if (op === 'remove') return;
  } else if (op === 'replace' || value === undefined) {
    // A removal empties the group only if it has no value at all. An empty or null list removes nobody.
    edit.replacesMembers = true;
    edit.add.clear();
  }
  const slicer = new TimeSlicer();
  for (const [index, entry] of listOf(value).entries()) {
    move(idOf(entry), op !== 'remove');
    if (index % MEMBERS_PER_SLICE === MEMBERS_PER_SLICE - 1) await slicer.pause();
  }
}

export async function groupEditOf(steps: readonly Step[]): Promise<GroupEdit> {
  const edit: GroupEdit = { replacesMembers: false, add: new Set(), remove: new Set() };
  for (const { op, path, value } of steps) {
    if (typeof path === 'string') continue;
    if (path.attribute.name === 'members') {
      await editMembers(edit, op, path, value);
      continue;
    }
    const text = readSimple(path.attribute, op === 'remove' ? null : value) as string | undefined;
    if (path.attribute.name === 'externalId') edit.externalId = text === undefined || text === '' ? null : text;
    else if (text === undefined) throw badRequest('invalidValue', 'displayName is required.');
    else edit.name = text;
  }
  return edit;
}
