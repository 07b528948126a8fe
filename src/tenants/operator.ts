// Lets the operator list tenants, suspend them and set their seat limits, from the command line or the operator API.
import { z } from 'zod';
import { changePolicy } from '../changes/change-policy.js';
import { change, type Caller } from '../changes/change.js';
import type { Services } from '../changes/services.js';
import { mapPage, type Page, type PageRequest } from '../platform/collections.js';
import { isoTime } from '../platform/validation.js';
import { tenants, type TenantRow } from '../store/tables/tenants.js';
import { updateSettings } from './settings.js';
import { tenantBySlug, tenantAuditRef, writeTenant } from './tenants.js';

export type Operator = Omit<Caller, 'tenantId'>;

export const tenantRowView = z.object({
  id: z.string(),
  slug: z.string(),
  name: z.string(),
  status: z.enum(['active', 'suspended', 'retired']).describe('A retired tenant has left the config file'),
  source: z.enum(['file', 'api']),
  role_set: z.string(),
  seat_limit: z.int().nullable(),
  created_at: z.iso.datetime(),
});
export type TenantRowView = z.output<typeof tenantRowView>;

export function describeTenantRow(row: TenantRow): TenantRowView {
  const { id, slug, source, role_set, settings } = row;
  const status = row.retired ? 'retired' : row.suspended ? 'suspended' : 'active';
  const { name, seat_limit } = settings;
  return { id, slug, name, status, source, role_set, seat_limit, created_at: isoTime(row.created_at) };
}

export async function listTenants({ store }: Services, request: PageRequest): Promise<Page<TenantRowView>> {
  return mapPage(await store.installation.page(tenants, {}, 'slug', request), describeTenantRow);
}

export async function findTenant(services: Services, slug: string): Promise<TenantRowView> {
  return describeTenantRow(await tenantBySlug(services, slug));
}

export async function setSuspended(operator: Operator, slug: string, suspended: boolean): Promise<TenantRowView> {
  const tenant = await tenantBySlug(operator.services, slug);
  await change({ ...operator, tenantId: tenant.id }, { actor: 'operator' }, (tx) =>
    changePolicy(tx, tenantAuditRef(tenant), () => writeTenant(tx, { suspended })),
  );
  return findTenant(operator.services, slug);
}

export async function setSeatLimit(operator: Operator, slug: string, limit: number | null): Promise<TenantRowView> {
  const { id } = await tenantBySlug(operator.services, slug);
  await updateSettings({ ...operator, tenantId: id }, { seat_limit: limit });
  return findTenant(operator.services, slug);
}
