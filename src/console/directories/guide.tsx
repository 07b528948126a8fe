// The panel that tells an admin how to set up SCIM provisioning in their identity provider.
import type { VNode } from 'preact';
import type { DirectoryView } from '../../tenants/directories/directory-view.js';
import { ENTRA_SCIM } from '../guides/entra.js';
import { markUp } from '../guides/mark-up.js';
import { OKTA_SCIM } from '../guides/okta.js';
import { GENERIC_SCIM } from '../guides/others.js';
import { Panel } from '../parts/panels.js';
import { Copyable } from '../parts/text.js';

const GUIDES = { Okta: OKTA_SCIM, 'Microsoft Entra ID': ENTRA_SCIM, 'Another provider': GENERIC_SCIM };

export function DirectoryGuide({ directory }: { readonly directory: DirectoryView }): VNode {
  return (
    <Panel title="In your provider">
      <div class="stack">
        <Copyable label="SCIM base URL" value={directory.scim_url} />
        {directory.credentials.some(({ kind }) => kind === 'client_secret') && (
          <>
            <Copyable label="Token endpoint" value={directory.token_url} />
            <Copyable label="Client ID" value={directory.client_id} />
          </>
        )}
      </div>
      {Object.entries(GUIDES).map(([provider, steps]) => (
        <details class="fold" name="guide">
          <summary>{provider}</summary>
          <ol class="steps">
            {steps.map((step) => (
              <li>{markUp(step)}</li>
            ))}
          </ol>
        </details>
      ))}
    </Panel>
  );
}
