// A tenant's e-mail domains. A domain takes effect once it is verified, by a DNS TXT record or by the operator. Its
// `proof` is the random value that the TXT record must have.
import { Resolver } from 'node:dns/promises';
import type { AuditRef } from '../../audit/chain.js';
import { changePolicy } from '../../changes/change-policy.js';
import { change, refuseIfFileOwned, type Caller, type Change } from '../../changes/change.js';
import type { Policy } from '../../changes/policy.js';
import type { Services } from '../../changes/services.js';
import { domainOfEmail, normalizeDomain } from '../../platform/addresses.js';
import { newToken } from '../../platform/crypto/crypto.js';
import { conflict, invalid, notFound } from '../../platform/errors.js';
import type { Reader } from '../../store/query/rows.js';
import { domains, type DomainRow } from '../../store/tables/sso.js';
import { suspendRulesOfDomain, restoreRulesOfDomain } from '../policy/suspended-rules.js';
import { isPublicMailDomain } from './public-mail-domains.js';
import { reconcile, sourceOf } from '../reconcile.js';
import { refuseIfFull } from '../policy/references.js';

const DOMAIN_LIMIT = 500;

const newProof = (): string => newToken('rolegate-proof=');
const domainAuditRef = (domain: string): AuditRef => ({ type: 'domain', id: domain, label: domain });

export function proofRecord({ domain, proof }: DomainRow): { type: 'TXT'; name: string; value: string } {
  return { type: 'TXT', name: `_rolegate.${domain}`, value: proof };
}

export function isOnDomains(policy: Policy, email: string | null): boolean {
  return email !== null && policy.domains.has(domainOfEmail(email) ?? '');
}

/** The policy of the tenant that has verified the address's domain, or null. */
export async function tenantOfEmail({ store, policies }: Services, email: string): Promise<Policy | null> {
  const domain = domainOfEmail(email);
  const row = domain === null ? null : await store.locate(domains, { verified_domain: domain });
  return row && policies.current(row.tenant_id);
}

export function listDomains(db: Reader): Promise<DomainRow[]> {
  return db.list(domains, {}, { orderBy: ['domain'] });
}

async function getDomain(db: Reader, name: string): Promise<DomainRow> {
  const row = await db.get(domains, { domain: normalizeDomain(name) ?? '' });
  if (!row) throw notFound('domain');
  return row;
}

/** Stores the domain as verified. The unique index on `verified_domain` settles a race between two tenants. */
async function insertVerified(change: Change, row: DomainRow): Promise<void> {
  await change.db.delete(domains, { domain: row.domain });
  if (!(await change.db.insertIfAbsent(domains, { ...row, verified_domain: row.domain }))) {
    throw conflict('domain_taken', `Another organisation has proved ${row.domain}.`);
  }
  change.record({ type: 'domain.verified', target: domainAuditRef(row.domain) });
  await restoreRulesOfDomain(change, row.domain);
}

async function removeDomain(change: Change, { domain, verified_domain }: DomainRow, retired = false): Promise<void> {
  await change.db.delete(domains, { domain });
  change.record({ type: 'domain.deleted', target: domainAuditRef(domain) });
  if (verified_domain !== null) await suspendRulesOfDomain(change, domain, retired);
}

/**
 * Frees the domains of a retired tenant (one that was removed from the config file). Those not from the config file
 * stay listed as unverified, so that the tenant can verify them again. Call inside `changePolicy`.
 */
export async function releaseDomains(change: Change): Promise<void> {
  for (const row of await change.db.list(domains, { verified_domain: { not: null } })) {
    await removeDomain(change, row, true);
    const proof = row.proof || newProof();
    if (row.source === 'api') await change.db.insert(domains, { ...row, verified_domain: null, proof });
  }
}

function refusePublicMail(domain: string): void {
  if (isPublicMailDomain(domain))
    throw invalid(`${domain} is a public mail service, so no organisation can own it.`, 'domain');
}

/** Adds a domain as verified on the operator's authority, with no DNS check. Call inside `changePolicy`. */
export function trustDomain(change: Change, domain: string): Promise<void> {
  const source = sourceOf(change);
  if (source === 'api') refusePublicMail(domain);
  return insertVerified(change, { domain, verified_domain: domain, proof: '', source, created_at: change.now });
}

export function addDomain(caller: Caller, domain: string): Promise<DomainRow> {
  return change(caller, 'sso:manage', async (tx) => {
    const { db, now } = tx;
    refusePublicMail(domain);
    refuseIfFull(await db.count(domains, {}), DOMAIN_LIMIT, 'domains');
    const row: DomainRow = {
      domain,
      verified_domain: null,
      proof: newProof(),
      source: 'api',
      created_at: now,
    };
    if (!(await db.insertIfAbsent(domains, row)))
      throw conflict('already_exists', `${domain} is listed already.`, 'domain');
    tx.record({ type: 'domain.added', target: domainAuditRef(domain) });
    return row;
  });
}

async function refuseUnlessPublished({ settings }: Services, row: DomainRow): Promise<void> {
  const { name, value } = proofRecord(row);
  const resolver = new Resolver({ timeout: 2000, tries: 2 });
  if (settings.dns_servers.length > 0) resolver.setServers(settings.dns_servers);
  const records = await resolver.resolveTxt(name).catch((error: unknown) => {
    const { code = 'failure' } = error as NodeJS.ErrnoException;
    if (code === 'ENOTFOUND' || code === 'ENODATA') return [];
    throw conflict('domain_unproved', `The DNS look-up of ${name} failed (${code}). Try again shortly.`);
  });
  if (!records.some((parts) => parts.join('').trim() === value)) {
    throw conflict(
      'domain_unproved',
      `${name} has no TXT record with the value ${value}. A new record can take a while to spread.`,
    );
  }
}

export async function verifyDomain(caller: Caller, name: string): Promise<DomainRow> {
  const row = await getDomain(caller.services.store.read(caller.tenantId), name);
  if (row.verified_domain !== null) return row;
  await refuseUnlessPublished(caller.services, row);
  return change(caller, 'sso:manage', async (tx) => {
    if ((await getDomain(tx.db, name)).proof !== row.proof) throw notFound('domain');
    await changePolicy(tx, domainAuditRef(row.domain), () => insertVerified(tx, row));
    return getDomain(tx.db, name);
  });
}

export function deleteDomain(caller: Caller, name: string): Promise<void> {
  return change(caller, 'sso:manage', async (tx) => {
    const row = await getDomain(tx.db, name);
    refuseIfFileOwned(row, 'domain');
    await changePolicy(tx, domainAuditRef(row.domain), () => removeDomain(tx, row));
  });
}

/** Makes the stored domains match those that the config file declares, which count as verified. */
export async function declareDomains(change: Change, declared: readonly string[]): Promise<void> {
  await reconcile({
    what: 'domain',
    wanted: new Map(declared.map((domain) => [domain, domain])),
    // Only the config file's rows, so that declaring a domain replaces a tenant's own entry for it without a conflict.
    existing: await change.db.list(domains, { source: 'file' }),
    keyOf: (row) => row.domain,
    put: async (domain, existing) => existing ?? trustDomain(change, domain),
    remove: (row) => removeDomain(change, row),
  });
}
