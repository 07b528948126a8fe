// Creates, lists and deletes the rules that map a group, a domain or an attribute value to a role. src/access/rules.ts
// evaluates them. A `lapsed` rule gives no role, because its scope or its verified domain was removed.
import { z } from 'zod';
import type { Rule, RuleMatch } from '../../access/model.js';
import type { AuditRef } from '../../audit/chain.js';
import { changePolicy } from '../../changes/change-policy.js';
import { change, refuseIfFileOwned, type Caller, type Change } from '../../changes/change.js';
import { canonicalJson } from '../../platform/crypto/canonical-json.js';
import { mapPage, type Page, type PageRequest } from '../../platform/collections.js';
import { newId, sha256 } from '../../platform/crypto/crypto.js';
import { conflict, notFound } from '../../platform/errors.js';
import { domainName, identifier, singleLine, throwIfIssues, type ValidationIssue } from '../../platform/validation.js';
import type { Reader } from '../../store/query/rows.js';
import { connections } from '../../store/tables/sso.js';
import { rules, type RuleRow } from '../../store/tables/tenants.js';
import { byId, reconcile, sourceOf } from '../reconcile.js';
import { refuseIfFull, roleReferenceIssues, type KnownRolesAndScopes } from './references.js';

const RULE_LIMIT = 1000;

export const ruleSchema = z
  .strictObject({
    group: singleLine(512).optional().describe("A group's name or externalId in any case, or a pushed group's id"),
    domain: domainName.optional().describe('The domain of a verified e-mail address'),
    attribute: singleLine(255).optional().describe('A sign-in claim or a SCIM attribute, with `equals`'),
    equals: z
      .union([singleLine(512), z.boolean(), z.int()], 'must be text, a whole number or a boolean')
      .optional()
      .describe('The value that `attribute` must have, in any case'),
    role: identifier.describe('The role that a match gives'),
    scope: identifier.nullish().describe('Give the role in this scope only'),
    connection: identifier.nullish().describe('Match only what this connection, or its directory, says'),
  })
  .refine((rule) => [rule.group, rule.domain, rule.attribute].filter((part) => part !== undefined).length === 1, {
    error: 'a rule needs exactly one of group, domain or attribute',
  })
  .refine((rule) => (rule.attribute === undefined) === (rule.equals === undefined), {
    error: 'attribute and equals go together',
    path: ['equals'],
  });
export type RuleInput = z.output<typeof ruleSchema>;

function matchOf({ group, domain, attribute = '', equals }: RuleInput): RuleMatch {
  if (group !== undefined) return { group };
  return domain === undefined ? { attribute, equals: String(equals) } : { domain };
}

export function toRule(id: string, input: RuleInput): Rule {
  return {
    id,
    match: matchOf(input),
    role: input.role,
    scope: input.scope ?? null,
    connection: input.connection ?? null,
  };
}

export function ruleIssues(
  known: KnownRolesAndScopes,
  connectionIds: readonly string[],
  rule: RuleInput,
): ValidationIssue[] {
  const issues = roleReferenceIssues(known, rule.role, rule.scope ? [rule.scope] : []);
  if (rule.connection && !connectionIds.includes(rule.connection)) {
    issues.push({ path: ['connection'], message: `there is no connection "${rule.connection}"` });
  }
  return issues;
}

function ruleAuditRef({ id, match, role }: Pick<Rule, 'id' | 'match' | 'role'>): AuditRef {
  return { type: 'rule', id, label: `${Object.entries(match).flat().join(' ')} gives ${role}` };
}

/** Names a rule at the start of an error message: by its id for API users, and by its content for console users. */
export function ruleLabel(rule: Rule): string {
  return `The rule ${rule.id} (${ruleAuditRef(rule).label})`;
}

async function insertRule(change: Change, rule: Rule): Promise<RuleRow> {
  const { match, ...rest } = rule;
  const row = { ...rest, matcher: match, source: sourceOf(change), lapsed: null };
  await change.db.insert(rules, row);
  change.record({ type: 'rule.created', target: ruleAuditRef(rule), data: { new: { ...match, ...rest } } });
  return row;
}

async function removeRule(change: Change, { id, matcher, role, scope, connection }: RuleRow): Promise<void> {
  await change.db.delete(rules, { id });
  const data = { old: { ...matcher, id, role, scope, connection } };
  change.record({ type: 'rule.deleted', target: ruleAuditRef({ id, match: matcher, role }), data });
}

/** Makes the stored rules match those that the config file declares. */
export async function declareRules(change: Change, declared: readonly RuleInput[]): Promise<void> {
  // A rule in the config file has no id, so one is derived from a hash of its content.
  const wanted = declared.map((input) =>
    toRule(`file-${sha256(canonicalJson(toRule('', input))).slice(0, 24)}`, input),
  );
  await reconcile({
    what: 'rule',
    wanted: byId(wanted),
    existing: await change.db.list(rules, {}),
    keyOf: (row) => row.id,
    put: async (rule, existing) => existing ?? insertRule(change, rule),
    remove: (row) => removeRule(change, row),
  });
}

export const ruleView = z.object({
  id: z.string(),
  group: z.string().optional(),
  domain: z.string().optional(),
  attribute: z.string().optional(),
  equals: z.string().optional(),
  role: z.string(),
  scope: z.string().nullable(),
  connection: z.string().nullable(),
  source: z.enum(['file', 'api']),
  lapsed: z
    .enum(['scope_removed', 'domain_removed', 'domain_unproved'])
    .nullable()
    .describe('Why the rule gives nothing any more'),
});
export type RuleView = z.output<typeof ruleView>;

function describeRule({ id, matcher, role, scope, connection, source, lapsed }: RuleRow): RuleView {
  return { id, ...matcher, role, scope, connection, source, lapsed };
}

export async function listRules(db: Reader, request: PageRequest): Promise<Page<RuleView>> {
  return mapPage(await db.page(rules, {}, 'id', request), describeRule);
}

export async function getRule(db: Reader, id: string): Promise<Rule> {
  const row = await db.get(rules, { id });
  if (!row) throw notFound('rule');
  return toRule(id, describeRule(row));
}

export function createRule(caller: Caller, input: RuleInput): Promise<RuleView> {
  return change(caller, 'roles:manage', async (tx) => {
    const { db, policy } = tx;
    const connectionIds = (await db.list(connections, {})).map(({ id }) => id);
    throwIfIssues(ruleIssues(policy, connectionIds, input));
    refuseIfFull(await db.count(rules, {}), RULE_LIMIT, 'rules');
    const rule = toRule(newId(), input);
    const duplicate = policy.rules.find((each) => canonicalJson({ ...each, id: rule.id }) === canonicalJson(rule));
    if (duplicate) throw conflict('already_exists', `${ruleLabel(duplicate)} says the same.`);
    return describeRule(await changePolicy(tx, ruleAuditRef(rule), () => insertRule(tx, rule)));
  });
}

export function deleteRule(caller: Caller, id: string): Promise<RuleView> {
  return change(caller, 'roles:manage', async (tx) => {
    const row = await tx.db.get(rules, { id });
    if (!row) throw notFound('rule');
    refuseIfFileOwned(row, 'rule');
    await changePolicy(tx, ruleAuditRef({ ...row, match: row.matcher }), () => removeRule(tx, row));
    return describeRule(row);
  });
}
