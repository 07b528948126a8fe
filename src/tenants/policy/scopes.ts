// A tenant's scopes: the projects and environments to which a role can be limited.
import { z } from 'zod';
import type { AuditRef } from '../../audit/chain.js';
import type { AnyOfPermissions } from '../../changes/actor.js';
import { changePolicy } from '../../changes/change-policy.js';
import { change, refuseIfFileOwned, type Caller, type Change } from '../../changes/change.js';
import type { Policy } from '../../changes/policy.js';
import { readScope } from '../../changes/read-permissions.js';
import type { Page, PageRequest } from '../../platform/collections.js';
import { conflict, notFound } from '../../platform/errors.js';
import { identifier, singleLine } from '../../platform/validation.js';
import type { Reader } from '../../store/query/rows.js';
import { scopes, type ScopeRow } from '../../store/tables/tenants.js';
import { suspendRulesOfScope } from './suspended-rules.js';
import { byId, reconcile, sourceOf } from '../reconcile.js';
import { refuseIfFull } from './references.js';
import { ruleLabel } from './rules.js';
import { removeScopeReferences } from './dangling-references.js';

const SCOPE_LIMIT = 1000;

export const scopeSchema = z.strictObject({
  id: identifier.describe('Names the scope in checks, rules and URLs'),
  kind: z
    .enum(['project', 'environment'])
    .default('project')
    .describe('Removal from a project also signs the member out'),
  name: singleLine(200).optional().describe('Shown to people. Defaults to the id'),
});
export type ScopeInput = z.output<typeof scopeSchema>;

export function scopeAuditRef({ id, name }: Pick<ScopeInput, 'id' | 'name'>): AuditRef {
  return { type: 'scope', id, label: name ?? id };
}

async function putScope(change: Change, input: ScopeInput, existing: ScopeRow | undefined): Promise<void> {
  const { id, kind, name = id } = input;
  if (existing?.kind === kind && existing.name === name) return;
  if (existing) await change.db.update(scopes, { id }, { kind, name });
  else {
    // Rows that name an earlier scope with this id must not apply to the new one.
    await removeScopeReferences(change, id);
    await suspendRulesOfScope(change, id);
    await change.db.insert(scopes, { id, kind, name, source: sourceOf(change) });
  }
  const data = { old: existing && { kind: existing.kind, name: existing.name }, new: { kind, name } };
  change.record({ type: existing ? 'scope.updated' : 'scope.created', target: scopeAuditRef(input), data });
}

async function removeScope(change: Change, row: ScopeRow): Promise<void> {
  await change.db.delete(scopes, { id: row.id });
  change.record({ type: 'scope.deleted', target: scopeAuditRef(row) });
  await suspendRulesOfScope(change, row.id);
}

/** Makes the stored scopes match those that the config file declares. */
export async function declareScopes(change: Change, declared: readonly ScopeInput[]): Promise<void> {
  await reconcile({
    what: 'scope',
    wanted: byId(declared),
    existing: await change.db.list(scopes, {}),
    keyOf: (row) => row.id,
    put: (input, existing) => putScope(change, input, existing),
    remove: (row) => removeScope(change, row),
  });
}

export const scopeChangesSchema = z.strictObject({ name: singleLine(200) });

export const scopeView = z.object({
  id: z.string(),
  kind: z.enum(['project', 'environment']),
  name: z.string(),
  source: z.enum(['file', 'api']),
});
export type ScopeView = z.output<typeof scopeView>;

function describeScope({ id, kind, name, source }: ScopeRow): ScopeView {
  return { id, kind, name, source };
}

export async function getScope(db: Reader, id: string): Promise<ScopeView> {
  const row = await db.get(scopes, { id });
  if (!row) throw notFound('scope');
  return describeScope(row);
}

/** The scopes that the reader may see, according to `can`. A tenant has few enough to filter them in memory. */
export async function listScopes(
  db: Reader,
  can: (needs: AnyOfPermissions) => boolean,
  { limit, cursor = '' }: PageRequest,
): Promise<Page<ScopeView>> {
  const all = (await db.list(scopes, {}, { orderBy: ['id'] })).filter(({ id }) => can(readScope(id)));
  const rest = all.filter(({ id }) => id > cursor);
  const items = rest.slice(0, limit).map(describeScope);
  return { items, total: all.length, next_cursor: rest.length > limit ? (items.at(-1)?.id ?? null) : null };
}

/** The permission needed to rename or delete a scope. */
export function permissionToManageScope(scope: string): AnyOfPermissions {
  return { permission: 'scopes:manage', scope };
}

function refuseIfRuleNames({ rules }: Policy, id: string): void {
  const rule = rules.find(({ scope, lapsed }) => scope === id && !lapsed);
  if (rule) throw conflict('in_use', `${ruleLabel(rule)} names the scope "${id}". Delete that rule first.`);
}

export function createScope(caller: Caller, input: ScopeInput): Promise<ScopeView> {
  return change(caller, 'scopes:manage', async (tx) => {
    const { policy } = tx;
    if (policy.scopes.has(input.id)) throw conflict('already_exists', `There is a scope "${input.id}" already.`, 'id');
    refuseIfFull(policy.scopes.size, SCOPE_LIMIT, 'scopes');
    refuseIfRuleNames(policy, input.id);
    await changePolicy(tx, scopeAuditRef(input), () => putScope(tx, input, undefined));
    return getScope(tx.db, input.id);
  });
}

export function renameScope(caller: Caller, id: string, name: string): Promise<ScopeView> {
  return change(caller, permissionToManageScope(id), async (tx) => {
    const scope = await getScope(tx.db, id);
    refuseIfFileOwned(scope, 'scope');
    await putScope(tx, { ...scope, name }, scope);
    return { ...scope, name };
  });
}

/** Deletes a scope, with the memberships and grants in it. */
export function deleteScope(caller: Caller, id: string): Promise<ScopeView> {
  return change(caller, permissionToManageScope(id), async (tx) => {
    const scope = await getScope(tx.db, id);
    refuseIfFileOwned(scope, 'scope');
    refuseIfRuleNames(tx.policy, id);
    await changePolicy(tx, scopeAuditRef(scope), () => removeScope(tx, scope));
    await removeScopeReferences(tx, id);
    return scope;
  });
}
