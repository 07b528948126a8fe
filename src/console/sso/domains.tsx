// The page on which a tenant adds its e-mail domains and verifies each with a DNS TXT record.
import type { VNode } from 'preact';
import { z } from 'zod';
import { domainName, parseInput } from '../../platform/validation.js';
import { addDomain, deleteDomain, listDomains, verifyDomain } from '../../tenants/domains/domains.js';
import { describeDomain } from '../../tenants/connections/views.js';
import { screen } from '../frame/screen.js';
import { ActionButton, CollapsibleForm } from '../parts/forms.js';
import { Input } from '../parts/inputs.js';
import { Empty, Panel, Table } from '../parts/panels.js';
import { Copyable, ConfigFileBadge, Named, Status } from '../parts/text.js';
import { SSO_HEADING, SsoTabs } from './tabs.js';

function DnsRecordPanel({ domain, dns_record: record }: ReturnType<typeof describeDomain>): VNode | null {
  return (
    record && (
      <Panel
        title={`Verify ${domain}`}
        lead="Publish this TXT record at your DNS host. It can take a while to spread."
        buttons={
          <ActionButton action="verify" hiddenFields={{ domain }} variant="small primary">
            Check now
          </ActionButton>
        }
      >
        <div class="columns">
          <Copyable label="Name" value={record.name} />
          <Copyable label="Value" value={record.value} />
        </div>
      </Panel>
    )
  );
}

export const domains = screen({
  path: '/sso/domains',
  needs: 'sso:manage',
  async view({ db }) {
    const rows = (await listDomains(db)).map(describeDomain);
    return {
      ...SSO_HEADING,
      body: (
        <>
          <SsoTabs />
          <Panel>
            <Table
              rows={rows}
              columns={[
                ['Domain', ({ domain }) => <Named name={domain} />],
                ['Status', ({ verified }) => <Status of={verified ? 'verified' : 'unverified'} />],
                [
                  '',
                  ({ domain, source }) =>
                    source === 'file' ? (
                      <ConfigFileBadge />
                    ) : (
                      <ActionButton action="delete" hiddenFields={{ domain }}>
                        Remove
                      </ActionButton>
                    ),
                ],
              ]}
              empty={
                <Empty title="No domain yet">
                  Once you verify a domain, the sign-in page sends its addresses to your provider.
                </Empty>
              }
            />
            <CollapsibleForm action="add" label="Add a domain" open={rows.length === 0} submit="Add domain">
              <Input name="domain" label="Domain" placeholder="company.example" required />
            </CollapsibleForm>
          </Panel>
          {rows.map((row) => (
            <DnsRecordPanel {...row} />
          ))}
        </>
      ),
    };
  },
  actions: {
    add: {
      needs: 'sso:manage',
      async run({ caller }, form) {
        const { domain } = parseInput(z.object({ domain: domainName }), form.pick('domain'));
        await addDomain(caller, domain);
        return `${domain} is added. It takes effect once you verify it.`;
      },
    },
    verify: {
      needs: 'sso:manage',
      run: async ({ caller }, form) => `${(await verifyDomain(caller, form.required('domain'))).domain} is verified.`,
    },
    delete: {
      needs: 'sso:manage',
      confirm: (_context, form) => ({
        title: `Remove ${form.required('domain')}?`,
        body: 'The sign-in page stops sending its addresses here, and first sign-ins are no longer linked by them.',
        button: 'Remove domain',
      }),
      async run({ caller }, form) {
        await deleteDomain(caller, form.required('domain'));
        return 'The domain is removed.';
      },
    },
  },
});
