// A read-only summary of a connection's settings, with any warnings about its SAML metadata or certificates.
import type { VNode } from 'preact';
import { issuerOf } from '../../tenants/connections/connection-schema.js';
import type { Connection } from '../../tenants/connections/connections.js';
import { samlStatus, type SamlStatus } from '../../tenants/saml/status.js';
import { Notice } from '../../ui/forms.js';
import type { PageContext } from '../frame/screen.js';
import { sentence } from '../parts/form-errors.js';
import { Details } from '../parts/panels.js';
import { code, Named, Status, Time } from '../parts/text.js';
import { PROTOCOL_NAMES } from './guides.js';

export function samlProblems(saml: SamlStatus | null): string[] {
  const problems = [
    saml?.refresh_error && `the metadata could not be fetched: ${saml.refresh_error}`,
    ...(saml?.warnings ?? []),
  ];
  return problems.flatMap((problem) => (problem ? sentence(problem) : []));
}

export async function connectionDetails({ db }: PageContext, connection: Connection): Promise<VNode> {
  const { settings, status, worked_at } = connection;
  const saml = await samlStatus(db, connection);
  const certificates = saml?.certificates.map(({ subject, expires_at, fingerprint }) => (
    <p>
      <Named
        quiet
        name={
          <>
            {subject}, valid until <Time at={expires_at} exact />
          </>
        }
        note={code(fingerprint)}
      />
    </p>
  ));
  return (
    <div class="stack">
      {samlProblems(saml).map((problem) => (
        <Notice tone="warning">{problem}</Notice>
      ))}
      <Details
        of={{
          Status: <Status of={status} />,
          Protocol: PROTOCOL_NAMES[settings.protocol],
          ...(settings.protocol === 'oidc'
            ? {
                Issuer: code(issuerOf(settings)),
                'Discovery URL': code(settings.discovery_url),
                'Client ID': code(settings.client_id),
              }
            : {
                Metadata: code(settings.metadata_url),
                Fetched: settings.metadata_url && <Time at={saml?.refreshed_at ?? null} />,
                'Entity ID': code(saml?.entity_id),
                'Sign-in URL': code(saml?.sso_url),
                Certificates: Boolean(certificates?.length) && certificates,
                'Also accepts': [
                  settings.allow_sha1 && 'SHA-1 signatures',
                  settings.allow_unsolicited && 'Unsolicited responses',
                ]
                  .filter(Boolean)
                  .join(', '),
              }),
          Admits: settings.allowed_domains.join(', ') || 'Anyone whom the provider signs in',
          Addresses: settings.trust_email && (
            <Named
              quiet
              name="Trusted, even when the provider calls them unverified"
              note="Anyone who can edit their own address there could get a colleague's access."
            />
          ),
          'Counts as MFA': settings.mfa_values.join(', '),
          'May name the roles': settings.allowed_roles.join(', '),
          'First worked': <Time at={worked_at} />,
        }}
      />
    </div>
  );
}
