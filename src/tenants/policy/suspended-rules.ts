// Suspends a role-mapping rule when the scope or the verified domain that it names is removed. The rule stays listed
// but gives no role, and its `lapsed` column says why. Call these functions inside `changePolicy`.
import type { Change } from '../../changes/change.js';
import { rules, type RuleRow } from '../../store/tables/tenants.js';

async function setLapsed({ db, record }: Change, chosen: readonly RuleRow[], lapsed: RuleRow['lapsed']): Promise<void> {
  for (const { id, role } of chosen.filter((rule) => rule.lapsed !== lapsed)) {
    await db.update(rules, { id }, { lapsed });
    const target = { type: 'rule', id, label: `A rule that gives ${role}` };
    record({ type: lapsed === null ? 'rule.restored' : 'rule.lapsed', target, data: { cause: lapsed } });
  }
}

/**
 * Suspends a removed scope's rules. Only rules made through the API need this: a config file with a rule for a missing
 * scope fails validation.
 */
export async function suspendRulesOfScope(change: Change, scope: string): Promise<void> {
  await setLapsed(change, await change.db.list(rules, { scope, source: 'api' }), 'scope_removed');
}

async function rulesOfDomain({ db }: Change, domain: string): Promise<RuleRow[]> {
  const named = await db.list(rules, { matcher: { contains: domain } });
  return named.filter(
    ({ matcher, lapsed }) => 'domain' in matcher && matcher.domain === domain && lapsed !== 'scope_removed',
  );
}

/**
 * Suspends a domain's rules. Those from the config file, and all those of a `retired` tenant (one that was removed from
 * the config file), are restored if the domain is verified again. The others never are.
 */
export async function suspendRulesOfDomain(change: Change, domain: string, retired: boolean): Promise<void> {
  const live = (await rulesOfDomain(change, domain)).filter(({ lapsed }) => lapsed !== 'domain_removed');
  const mayReturn = ({ source }: RuleRow): boolean => retired || source === 'file';
  await setLapsed(change, live.filter(mayReturn), 'domain_unproved');
  await setLapsed(
    change,
    live.filter((rule) => !mayReturn(rule)),
    'domain_removed',
  );
}

export async function restoreRulesOfDomain(change: Change, domain: string): Promise<void> {
  await setLapsed(
    change,
    (await rulesOfDomain(change, domain)).filter(({ lapsed }) => lapsed === 'domain_unproved'),
    null,
  );
}
