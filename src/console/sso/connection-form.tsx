// The provider's set-up steps and the settings form, shared by the pages that add and change a connection.
import type { VNode } from 'preact';
import { parseInput } from '../../platform/validation.js';
import {
  connectionSchema,
  type ConnectionInput,
  type ConnectionSettings,
} from '../../tenants/connections/connection-schema.js';
import { PRESETS, type PresetName } from '../../tenants/connections/presets.js';
import { connectionUrls } from '../../tenants/connections/views.js';
import { useRenderState } from '../frame/context.js';
import type { Fields } from '../frame/fields.js';
import type { PageContext } from '../frame/screen.js';
import { Checkbox, Choices, Input, Select } from '../parts/inputs.js';
import { Panel } from '../parts/panels.js';
import { roleOptions } from '../parts/roles.js';
import { Copyable } from '../parts/text.js';
import { setupLinkIdOf } from '../setup/link-id.js';
import { GUIDES, URL_LABELS, type Protocol } from './guides.js';
import { readSaml, SamlOptions, SamlProviderFields } from './saml-fields.js';

/** The form's starting values: all the settings of a saved connection, or the id, preset and protocol of a new one. */
export type Draft = Partial<ConnectionSettings> & { readonly id: string; readonly protocol: Protocol };

const presetOf = (draft: Draft): PresetName => draft.preset ?? 'generic';

export function ProviderSteps({ draft, title }: { readonly draft: Draft; readonly title: string }): VNode {
  const { caller, policy } = useRenderState().context;
  const { steps, labels } = GUIDES[presetOf(draft)][draft.protocol];
  const urls = connectionUrls(caller.services.settings.public_url, policy.tenant.slug, draft);
  return (
    <Panel title={title}>
      <div class="stack">
        <ol class="steps">
          {steps.map((step) => (
            <li>{step}</li>
          ))}
        </ol>
        {Object.entries({ ...URL_LABELS, ...labels }).map(
          ([name, label]) => urls[name] && <Copyable label={label} value={urls[name]} />,
        )}
      </div>
    </Panel>
  );
}

export function providerName(draft: Draft): string {
  return presetOf(draft) === 'generic' ? 'your provider' : PRESETS[presetOf(draft)].label;
}

function OidcFields({ draft }: { readonly draft: Extract<Draft, { protocol: 'oidc' }> }): VNode {
  const { issuer } = GUIDES[presetOf(draft)].oidc;
  const saved = draft.client_id !== undefined;
  return (
    <>
      {(issuer ?? draft.issuer) && (
        <Input name="issuer" label="Issuer" value={draft.issuer} placeholder={issuer} required />
      )}
      {draft.preset === 'entra' && (
        <Input name="entra_tenant_id" label="Directory (tenant) ID" value={draft.entra_tenant_id} />
      )}
      <div class="fields">
        <Input name="client_id" label="Client ID" value={draft.client_id} required />
        <Input
          name="client_secret"
          label="Client secret"
          type="password"
          required={!saved}
          hint={saved ? 'Leave it empty to keep the stored one.' : undefined}
        />
      </div>
    </>
  );
}

const ATTRIBUTES = [
  ['subject_attribute', 'Subject attribute'],
  ['email_attribute', 'E-mail attribute'],
  ['name_attribute', 'Name attribute'],
  ['groups_attribute', 'Groups attribute'],
] as const;

function AdvancedFields({ draft }: { readonly draft: Draft }): VNode {
  const { context, submission } = useRenderState();
  return (
    <details class="fold" open={submission?.error !== undefined}>
      <summary>Attributes and other options</summary>
      <div class="stack">
        <div class="fields">
          {ATTRIBUTES.map(([name, label]) => (
            <Input name={name} label={label} value={draft[name]} placeholder="The usual one" />
          ))}
          <Input name="groups_separator" label="Groups separator" value={draft.groups_separator} placeholder="None" />
          <Input name="mfa_values" label="Values that prove MFA" value={draft.mfa_values?.join(' ')} />
          {draft.protocol === 'oidc' && (
            <>
              <Input
                name="oidc_scopes"
                label="Scopes to ask for"
                value={draft.oidc_scopes?.join(' ')}
                placeholder="openid email profile"
              />
              <Input
                name="discovery_url"
                label="Discovery URL"
                value={draft.discovery_url}
                placeholder="Under the issuer"
                hint={draft.client_id === undefined ? undefined : 'If you change it, enter the client secret again.'}
              />
              <Select
                name="client_auth"
                label="Send the secret"
                value={draft.client_auth}
                options={[
                  ['', 'As the provider expects'],
                  ['client_secret_basic', 'In a header'],
                  ['client_secret_post', 'In the body'],
                ]}
              />
            </>
          )}
        </div>
        <Checkbox
          name="trust_email"
          label="Trust this provider's addresses"
          checked={draft.trust_email}
          hint="They count as verified, even when the provider says that they are not. Turn this on only if people cannot edit their own address there. Otherwise anyone could enter a colleague's address and get their access."
        />
        <Checkbox
          name="stay_signed_in"
          label="Leave people signed in at the provider"
          checked={draft.single_logout === false}
          hint="Signing out then ends only the session here. Use it if the provider's sign-out page shows an error."
        />
        {draft.protocol === 'saml' && <SamlOptions draft={draft} />}
        {setupLinkIdOf(context) === null && (
          <>
            <Input
              name="role_attribute"
              label="Role attribute"
              value={draft.role_attribute}
              hint="An attribute whose values are role ids."
            />
            <Choices
              name="allowed_roles"
              label="Roles that the provider may name"
              options={roleOptions(context)}
              chosen={draft.allowed_roles}
            />
          </>
        )}
      </div>
    </details>
  );
}

export function ConnectionFields({ draft }: { readonly draft: Draft }): VNode {
  return (
    <>
      {draft.protocol === 'oidc' ? <OidcFields draft={draft} /> : <SamlProviderFields draft={draft} />}
      <div class="fields">
        <Input name="name" label="Name on the sign-in page" value={draft.name} placeholder="Optional" />
        <Input
          name="allowed_domains"
          label="Admit only these domains"
          value={draft.allowed_domains?.join(', ')}
          placeholder={draft.preset === 'google' && draft.protocol === 'oidc' ? 'company.example' : 'Optional'}
        />
      </div>
      <AdvancedFields draft={draft} />
    </>
  );
}

/** Reads the submitted form into a connection's settings. Those that have no field keep their values from `draft`. */
export function readConnection(context: PageContext, form: Fields, draft: Draft): ConnectionInput {
  const scopes = form.words('oidc_scopes');
  const protocolSettings =
    draft.protocol === 'oidc'
      ? {
          ...form.pickOrClear('issuer', 'discovery_url', 'client_id', 'client_secret', 'client_auth'),
          oidc_scopes: scopes.length > 0 ? scopes : undefined,
        }
      : readSaml(form, draft);
  return parseInput(connectionSchema, {
    ...draft,
    ...protocolSettings,
    ...form.pickOrClear('name', ...ATTRIBUTES.map(([name]) => name)),
    // Not trimmed, since a space can be the separator.
    groups_separator: form.all('groups_separator').find(Boolean),
    ...form.pick('entra_tenant_id'),
    // An unticked box keeps an explicit false, and otherwise means unset, so saving an untouched form changes nothing.
    trust_email: form.checked('trust_email') || (draft.trust_email === false ? false : undefined),
    single_logout: form.checked('stay_signed_in') ? false : draft.single_logout || undefined,
    allowed_domains: form.words('allowed_domains'),
    mfa_values: form.words('mfa_values'),
    ...(setupLinkIdOf(context) === null && {
      ...form.pickOrClear('role_attribute'),
      allowed_roles: form.all('allowed_roles'),
    }),
  });
}
