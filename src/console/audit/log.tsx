// The audit log page: filters, export, and verification of the hash chain.
import type { VNode } from 'preact';
import { auditFilterSchema } from '../../audit/query.js';
import { verifyStoredChain } from '../../audit/verify.js';
import type { AnyOfPermissions } from '../../changes/actor.js';
import { READ_PEOPLE } from '../../changes/read-permissions.js';
import { enforceRate } from '../../http/rate-limit.js';
import { listPeople } from '../../people/users/user-view.js';
import { AppError, conflict, invalid } from '../../platform/errors.js';
import { parseInput } from '../../platform/validation.js';
import { AUDIT_PERMISSIONS, currentCheckpoint, readAuditLog } from '../../tenants/audit-log/audit-log.js';
import { tenantBySlug } from '../../tenants/tenants.js';
import { WEBHOOK_EVENTS } from '../../tenants/webhooks/webhook-schema.js';
import { Notice } from '../../ui/forms.js';
import { screen, type PageContext } from '../frame/screen.js';
import { ActionButton, Filters } from '../parts/forms.js';
import { Input } from '../parts/inputs.js';
import { Panel } from '../parts/panels.js';
import { count, plural } from '../parts/text.js';
import { Events } from './events.js';

const VERIFY_PERMISSIONS: AnyOfPermissions = ['audit:read', 'audit:export'];
const VERIFY_RATE_LIMIT = { limit: 5, seconds: 60 };
const SUGGESTED_EVENTS = [...WEBHOOK_EVENTS, 'user.signed_in', 'user.invited', 'user.override_set', 'sign_in.refused'];

/** Converts the page's filters to the API's: e-mail addresses become user ids, and dates become timestamps. */
async function filterOf({ query, db, policy, can }: PageContext): Promise<Record<string, string>> {
  const filter = query.pick('event_type', 'actor', 'target');
  for (const ref of ['actor', 'target']) {
    const email = filter[ref];
    if (!email?.includes('@') || !can(READ_PEOPLE)) continue;
    filter[ref] = (await listPeople(db, policy, { email }, { limit: 1 })).items[0]?.user.id ?? email;
  }
  for (const [name, daysLater] of [
    ['since', 0],
    ['until', 1],
  ] as const) {
    const day = query.text(name);
    if (day === undefined) continue;
    const time = Date.parse(`${day}T00:00:00Z`);
    if (Number.isNaN(time)) throw invalid(`${name}: must be a date, such as 2030-01-31`, name);
    filter[name] = new Date(time + daysLater * 86_400_000).toISOString();
  }
  return filter;
}

async function chainStatus({ caller }: PageContext): Promise<VNode> {
  try {
    const { sequence, hash } = await currentCheckpoint(caller);
    return (
      <Panel
        title="The head of the chain is authentic"
        lead={
          <>
            Each event seals the one before it. The latest is number {count(sequence)}, with the hash{' '}
            <code>{hash.slice(0, 12)}</code>.
          </>
        }
        buttons={<ActionButton action="verify">Verify every event</ActionButton>}
      />
    );
  } catch (error) {
    if (error instanceof AppError && error.code === 'audit_chain_damaged')
      return <Notice tone="danger">{error.message}</Notice>;
    throw error;
  }
}

export const auditLog = screen({
  path: '/audit',
  needs: AUDIT_PERMISSIONS,
  async view(context) {
    const filter = await filterOf(context);
    const page = await readAuditLog(context, parseInput(auditFilterSchema, filter), context.query.page());
    return {
      title: 'Audit log',
      lead: context.can('audit:read') ? 'Who changed what, and who signed in.' : 'The events by you and about you.',
      buttons:
        context.can('audit:export') &&
        Object.entries({ csv: 'CSV', jsonl: 'JSON Lines' }).map(([format, name]) => (
          <a
            class="button"
            href={`/api/v1/admin/audit/export?${new URLSearchParams({ ...filter, format }).toString()}`}
          >
            Export {name}
          </a>
        )),
      body: (
        <>
          {context.can(VERIFY_PERMISSIONS) && (await chainStatus(context))}
          <Panel>
            <Filters>
              <Input name="event_type" label="Event" placeholder="Any" suggestions={SUGGESTED_EVENTS} />
              <Input name="target" label="About" placeholder="Address or id" />
              <Input name="actor" label="By" placeholder="Address or id" />
              <Input name="since" type="date" label="From (UTC)" />
              <Input name="until" type="date" label="To" />
            </Filters>
            <Events page={page} />
          </Panel>
        </>
      ),
    };
  },
  actions: {
    verify: {
      needs: VERIFY_PERMISSIONS,
      async run({ caller: { services, tenantId }, policy }) {
        await enforceRate(services, `verify ${tenantId}`, VERIFY_RATE_LIMIT);
        const tenant = await tenantBySlug(services, policy.tenant.slug);
        const verdict = await verifyStoredChain(services.store, services.keyring, tenant);
        if ('problem' in verdict) throw conflict('audit_chain_damaged', verdict.problem);
        const redacted = verdict.redacted ? ` Erasures have redacted ${count(verdict.redacted)} of them.` : '';
        return `The chain is sound: ${plural(verdict.events, 'event')} checked.${redacted}`;
      },
    },
  },
});
