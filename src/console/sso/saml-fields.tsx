// The SAML-only fields of a connection's form, and the function that reads them.
import type { VNode } from 'preact';
import { invalid } from '../../platform/errors.js';
import type { SamlFields } from '../../tenants/saml/settings.js';
import { useRenderState } from '../frame/context.js';
import type { Fields } from '../frame/fields.js';
import { Choices, Input, TextArea } from '../parts/inputs.js';

const FLAGS = [
  ['sign_requests', 'Always sign requests'],
  ['encrypted_assertions', 'Require encrypted assertions'],
  ['allow_unsolicited', 'Accept unsolicited responses'],
  ['allow_sha1', 'Accept SHA-1 signatures'],
] as const;

export function SamlProviderFields({ draft }: { readonly draft: SamlFields }): VNode {
  const { submission } = useRenderState();
  return (
    <>
      <Input
        name="metadata_url"
        label="Metadata URL"
        value={draft.metadata_url}
        hint="The better way: it is read again regularly, so a new certificate is picked up."
      />
      <TextArea
        name="metadata_xml"
        label="Or the metadata itself"
        upload=".xml,text/xml,application/xml"
        hint={draft.metadata_xml === undefined ? undefined : 'Leave it empty to keep the stored metadata.'}
      />
      <details class="fold" open={(submission?.form.text('idp_sso_url') ?? draft.idp_sso_url) !== undefined}>
        <summary>My provider has no metadata</summary>
        <div class="stack">
          <Input name="idp_entity_id" label="The provider's entity ID" value={draft.idp_entity_id} />
          <div class="fields">
            <Input name="idp_sso_url" label="Its sign-in URL" value={draft.idp_sso_url} />
            <Input name="idp_slo_url" label="Its logout URL" value={draft.idp_slo_url} placeholder="Optional" />
          </div>
          <TextArea
            name="idp_certificates"
            label="Its signing certificates"
            value={draft.idp_certificates?.join('\n\n')}
            upload=".pem,.crt,.cer,.cert"
          />
        </div>
      </details>
    </>
  );
}

export function SamlOptions({ draft }: { readonly draft: SamlFields }): VNode {
  return (
    <Choices
      name="saml_flags"
      label="SAML"
      options={FLAGS}
      chosen={FLAGS.flatMap(([flag]) => (draft[flag] ? flag : []))}
    />
  );
}

export function readSaml(form: Fields, draft: SamlFields): object {
  const alternativeToXml = form.text('metadata_url') ?? form.text('idp_sso_url');
  if (!(alternativeToXml ?? form.text('metadata_xml') ?? draft.metadata_xml)) {
    throw invalid('Give the URL of the metadata, or the metadata itself.', 'metadata_url');
  }
  const ticked = form.all('saml_flags');
  return {
    ...form.pickOrClear('metadata_url', 'idp_entity_id', 'idp_sso_url', 'idp_slo_url'),
    metadata_xml: form.text('metadata_xml') ?? (alternativeToXml ? undefined : draft.metadata_xml),
    idp_certificates: form.text('idp_certificates')?.split(/(?:\r?\n){2,}(?=-----BEGIN|MII)/),
    // An unticked flag is left unset, unless it was already set to false explicitly.
    ...Object.fromEntries(
      FLAGS.map(([flag]) => [flag, ticked.includes(flag) || (draft[flag] === false ? false : undefined)]),
    ),
  };
}
