// Turns a PUT or a PATCH of a user into a revision. A request that deactivates goes through whatever else is wrong with
// it: a provider would send the same request again for ever, and the leaver would stay.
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
import type { Exchange } from '../exchange.js';
import { listOf, type JsonObject } from '../json.js';
import { allSteps, readPatch, readResource, type Note, type ParsedPatch, type Step } from '../patch/operations.js';
import { USER } from '../schema/schema.js';
import { applySteps } from './patch.js';
import { profileOf } from './profile.js';

/** What a directory's first write takes from another directory's account. Nothing here gives a role. */
const NAMES = ['userName', 'externalId', 'name', 'displayName', 'emails'];

type Precondition = (account: DirectoryUserRow, db: Reader) => Promise<void>;
type Edit = (start: JsonObject) => JsonObject;

const parse = (resource: string): JsonObject => JSON.parse(resource) as JsonObject;
const isOn = (name: string, { path }: Step): boolean => typeof path !== 'string' && path.attribute.name === name;
const isRefusal = (error: unknown): error is AppError => error instanceof AppError && [400, 409].includes(error.status);

function applyWhatFits(resource: JsonObject, steps: readonly Step[], note: Note): JsonObject {
  for (const step of steps) {
    try {
      applySteps(resource, [step]);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      note(`Skipped: ${error.message}`);
    }
  }
  return resource;
}

function startOf({ account, isOwn, inherited, active }: AccountBeforeWrite): JsonObject {
  const shown = Object.entries(parse(account.resource)).filter(([key]) => isOwn || NAMES.includes(key));
  const passed = inherited
    .flatMap((resource) => Object.entries(parse(resource)))
    .filter(([key]) => !NAMES.includes(key));
  const own = Object.fromEntries(shown);
  return { ...own, ...Object.fromEntries(passed), ...own, active };
}

/** A new hire gets the login and the mailbox that they were found by, and of the rest only what this request says. */
function profileOfHire(start: JsonObject, steps: readonly Step[], { email, active }: Profile): Profile {
  const isMailbox = ({ value }: JsonObject): boolean => typeof value === 'string' && fold(value) === fold(email ?? '');
  const emails = (listOf(start.emails) as JsonObject[]).filter(isMailbox);
  const found = { userName: start.userName, ...(emails.length > 0 && { emails }) };
  return profileOf({ ...applyWhatFits(found, steps, () => undefined), active });
}

function revisionOf(basis: AccountBeforeWrite, steps: readonly Step[], edit: Edit): Revision {
  const before = startOf(basis);
  const edited = edit(startOf(basis));
  // Only saying so reactivates a user. Leaving `active` out, or removing it, changes nothing.
  const after: JsonObject = { ...edited, active: edited.active ?? before.active };
  const changed = distinct([...Object.keys(before), ...Object.keys(after)]).filter(
    (key) => canonicalJson(before[key] ?? null) !== canonicalJson(after[key] ?? null),
  );
  const profile = profileOf(after);
  return {
    before: profileOf(before),
    after: profile,
    changed,
    statesExternalId: steps.some((step) => isOn('externalId', step)),
    statesActive: steps.some((step) => isOn('active', step)),
    asNewHire: () => profileOfHire(before, steps, profile),
  };
}

function read({ method, body, note }: Pick<Exchange, 'method' | 'body' | 'note'>): ParsedPatch {
  return (method === 'PUT' ? readResource : readPatch)(USER, body, note);
}

function endsInactive(steps: readonly Step[]): boolean {
  const onActive = steps.filter((step) => isOn('active', step));
  return applyWhatFits({}, onActive, () => undefined).active === false;
}

/** Whether this PUT or PATCH of a user says `active: false`. */
export function deactivates(method: string, body: unknown): boolean {
  try {
    return endsInactive(read({ method, body, note: () => undefined }).steps);
  } catch (error) {
    if (isRefusal(error)) return false;
    throw error;
  }
}

export async function writeUser(exchange: Exchange, id: string, expect: Precondition): Promise<DirectoryUserRow> {
  const { caller, method, note } = exchange;
  const reading = read(exchange);
  const { steps, faults } = reading;
  const save = (used: readonly Step[], edit: Edit): Promise<DirectoryUserRow> =>
    reviseDirectoryUser(caller, id, async (basis, db) => {
      await expect(basis.account, db);
      return revisionOf(basis, used, edit);
    });
  const asAsked = async (): Promise<DirectoryUserRow> =>
    save(allSteps(reading), (start) => applySteps(method === 'PUT' ? {} : start, steps));
  // Microsoft's validator requires a 400 for a PUT that has no `userName`, which is not optional.
  const lacksUserName = method === 'PUT' && !steps.some((step) => isOn('userName', step));
  if (lacksUserName || !endsInactive(steps)) return asAsked();

  const saveWhatFits = (): Promise<DirectoryUserRow> => {
    for (const fault of faults) note(`Skipped: ${fault.message}`);
    return save(steps, (start) => applyWhatFits(start, steps, note));
  };
  const saveOnlyActive = (error: AppError): Promise<DirectoryUserRow> => {
    note(`Deactivated the user, and skipped the rest: ${error.message}`);
    return save([], (start) => ({ ...start, active: false }));
  };
  const orElse = (next: (error: AppError) => Promise<DirectoryUserRow>) => (error: unknown) => {
    if (!isRefusal(error)) throw error;
    return next(error);
  };
  return asAsked().catch(orElse(saveWhatFits)).catch(orElse(saveOnlyActive));
}
