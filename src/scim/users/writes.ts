// Turns a PUT or a PATCH of a user into a `Revision`: the user's profile before and after the write. A request that
// deactivates the user succeeds even if other parts of it are invalid. Otherwise the provider would retry it for ever,
// and the leaver would keep their access.
import { fold } from '../../access/fold.js';
import type { Profile } from '../../people/provisioning/directory-accounts.js';
import {
  reviseDirectoryUser,
  type AccountBeforeWrite,
  type Revision,
} from '../../people/provisioning/directory-users.js';
import { canonicalJson } from '../../platform/crypto/canonical-json.js';
import { distinct } from '../../platform/collections.js';
import { AppError } from '../../platform/errors.js';
import type { Reader } from '../../store/query/rows.js';
import type { DirectoryUserRow } from '../../store/tables/directory.js';
import type { ScimRequest } from '../request.js';
import { listOf, type JsonObject } from '../json.js';
import { allSteps, readPatch, readResource, type Note, type ParsedPatch, type Step } from '../patch/operations.js';
import { USER } from '../schema/schema.js';
import { applySteps } from './patch.js';
import { profileOf } from './profile.js';

/**
 * When a directory first writes to a user that another directory created, only these attributes are copied. None of
 * them gives a role.
 */
const IDENTIFYING_ATTRIBUTES = ['userName', 'externalId', 'name', 'displayName', 'emails'];

type Precondition = (account: DirectoryUserRow, db: Reader) => Promise<void>;
type Edit = (start: JsonObject) => JsonObject;

const parse = (resource: string): JsonObject => JSON.parse(resource) as JsonObject;
const targets = (name: string, { path }: Step): boolean => typeof path !== 'string' && path.attribute.name === name;
const isClientError = (error: unknown): error is AppError =>
  error instanceof AppError && [400, 409].includes(error.status);

function applyValidSteps(resource: JsonObject, steps: readonly Step[], note: Note): JsonObject {
  for (const step of steps) {
    try {
      applySteps(resource, [step]);
    } catch (error) {
      if (!isClientError(error)) throw error;
      note(`Skipped: ${error.message}`);
    }
  }
  return resource;
}

/**
 * The resource that a write starts from: the directory's own attributes, with gaps filled from `inherited`, the
 * resources that disabled or deleted directories left for this user.
 */
function startingResource({ account, isOwn, inherited, active }: AccountBeforeWrite): JsonObject {
  const copiedEntries = Object.entries(parse(account.resource)).filter(
    ([key]) => isOwn || IDENTIFYING_ATTRIBUTES.includes(key),
  );
  const inheritedEntries = inherited
    .flatMap((resource) => Object.entries(parse(resource)))
    .filter(([key]) => !IDENTIFYING_ATTRIBUTES.includes(key));
  const own = Object.fromEntries(copiedEntries);
  return { ...own, ...Object.fromEntries(inheritedEntries), ...own, active };
}

/**
 * The profile to use if the write turns out to describe a new hire who reuses this account. It keeps the `userName` and
 * the e-mail address that the provider matched on. Everything else comes only from this request.
 */
function profileOfNewHire(start: JsonObject, steps: readonly Step[], { email, active }: Profile): Profile {
  const isMailbox = ({ value }: JsonObject): boolean => typeof value === 'string' && fold(value) === fold(email ?? '');
  const emails = (listOf(start.emails) as JsonObject[]).filter(isMailbox);
  const matchedOn = { userName: start.userName, ...(emails.length > 0 && { emails }) };
  return profileOf({ ...applyValidSteps(matchedOn, steps, () => undefined), active });
}

function revisionOf(stored: AccountBeforeWrite, steps: readonly Step[], edit: Edit): Revision {
  const before = startingResource(stored);
  const edited = edit(startingResource(stored));
  // Only an explicit `active: true` reactivates a user. Leaving `active` out, or removing it, changes nothing.
  const after: JsonObject = { ...edited, active: edited.active ?? before.active };
  const changed = distinct([...Object.keys(before), ...Object.keys(after)]).filter(
    (key) => canonicalJson(before[key] ?? null) !== canonicalJson(after[key] ?? null),
  );
  const profile = profileOf(after);
  return {
    before: profileOf(before),
    after: profile,
    changed,
    setsExternalId: steps.some((step) => targets('externalId', step)),
    setsActive: steps.some((step) => targets('active', step)),
    asNewHire: () => profileOfNewHire(before, steps, profile),
  };
}

function read({ method, body, note }: Pick<ScimRequest, 'method' | 'body' | 'note'>): ParsedPatch {
  return (method === 'PUT' ? readResource : readPatch)(USER, body, note);
}

function endsInactive(steps: readonly Step[]): boolean {
  const activeSteps = steps.filter((step) => targets('active', step));
  return applyValidSteps({}, activeSteps, () => undefined).active === false;
}

/** Whether this PUT or PATCH of a user says `active: false`. */
export function deactivates(method: string, body: unknown): boolean {
  try {
    return endsInactive(read({ method, body, note: () => undefined }).steps);
  } catch (error) {
    if (isClientError(error)) return false;
    throw error;
  }
}

export async function writeUser(
  scimRequest: ScimRequest,
  id: string,
  checkPrecondition: Precondition,
): Promise<DirectoryUserRow> {
  const { caller, method, note } = scimRequest;
  const patch = read(scimRequest);
  const { steps, errors } = patch;
  const save = (used: readonly Step[], edit: Edit): Promise<DirectoryUserRow> =>
    reviseDirectoryUser(caller, id, async (stored, db) => {
      await checkPrecondition(stored.account, db);
      return revisionOf(stored, used, edit);
    });
  const saveAllSteps = async (): Promise<DirectoryUserRow> =>
    save(allSteps(patch), (start) => applySteps(method === 'PUT' ? {} : start, steps));
  // Microsoft's validator requires a 400 for a PUT that has no `userName`, which is not optional.
  const lacksUserName = method === 'PUT' && !steps.some((step) => targets('userName', step));
  if (lacksUserName || !endsInactive(steps)) return saveAllSteps();

  const saveValidSteps = (): Promise<DirectoryUserRow> => {
    for (const parseError of errors) note(`Skipped: ${parseError.message}`);
    return save(steps, (start) => applyValidSteps(start, steps, note));
  };
  const saveOnlyActive = (error: AppError): Promise<DirectoryUserRow> => {
    note(`Deactivated the user, and skipped the rest: ${error.message}`);
    return save([], (start) => ({ ...start, active: false }));
  };
  const orElse = (next: (error: AppError) => Promise<DirectoryUserRow>) => (error: unknown) => {
    if (!isClientError(error)) throw error;
    return next(error);
  };
  // For a deactivation, try the whole request, then only its valid steps, and then only `active: false`.
  return saveAllSteps().catch(orElse(saveValidSteps)).catch(orElse(saveOnlyActive));
}
