// The page of one SSO connection: its status, recent test and refused sign-ins, set-up guide and settings. It serves
// admins, and also the customer's IT staff who came through a set-up link. A connection that they create is pending
// until an admin confirms it.
import { createSignInTest } from '../../people/sign-in/test-links.js';
import { listTraces } from '../../people/sign-in/traces.js';
import {
  connectionName,
  deleteConnection,
  getConnection,
  replaceConnection,
  setConnectionStatus,
  SSO_SETUP_PERMISSIONS,
  type Connection,
} from '../../tenants/connections/connections.js';
import { requireVisibleTo } from '../../tenants/setup-links/pending.js';
import { refreshSamlMetadata } from '../../tenants/saml/status.js';
import { Notice } from '../../ui/forms.js';
import { screen, type PageContext } from '../frame/screen.js';
import { ActionButton, ActionForm } from '../parts/forms.js';
import { Panel } from '../parts/panels.js';
import { StatusButtons } from '../parts/status-buttons.js';
import { setupLinkIdOf } from '../setup/link-id.js';
import { connectionDetails } from './connection-facts.js';
import { ConnectionFields, providerName, ProviderSteps, readConnection } from './connection-form.js';
import { confirmConnectionChange, withHeldSecret } from './provider-warning.js';
import { ssoParent } from './tabs.js';
import { TraceTable } from './traces.js';

async function connectionOf(context: PageContext<'/:id'>): Promise<Connection> {
  return requireVisibleTo(context.caller.actor, await getConnection(context.db, context.params.id), 'connection');
}

export const connection = screen({
  path: '/sso/connections/:id',
  needs: SSO_SETUP_PERMISSIONS,
  async view(context) {
    const found = await connectionOf(context);
    const { id, settings, source, status } = found;
    return {
      title: connectionName(settings),
      parent: ssoParent(context),
      narrow: true,
      buttons: (
        <>
          {settings.protocol === 'saml' && settings.metadata_url !== undefined && (
            <ActionButton action="fetch" variant="">
              Fetch metadata
            </ActionButton>
          )}
          <ActionButton action="test" variant="primary" newTab>
            Test sign-in
          </ActionButton>
        </>
      ),
      body: (
        <>
          {status === 'pending' && (
            <Notice tone="info">Nobody can sign in through this connection until an owner confirms it.</Notice>
          )}
          <Panel title="Connection" buttons={<StatusButtons {...found} />}>
            {await connectionDetails(context, found)}
          </Panel>
          <Panel title="Latest tests and refusals" lead="A test creates no user and no session.">
            <TraceTable traces={(await listTraces(context.db, id, { limit: 5 })).items} />
          </Panel>
          <ProviderSteps draft={settings} title={`In ${providerName(settings)}`} />
          {source !== 'file' && (
            <Panel title="Settings">
              <ActionForm action="save" submit="Save changes">
                <ConnectionFields draft={settings} />
              </ActionForm>
            </Panel>
          )}
        </>
      ),
    };
  },
  actions: {
    test: {
      needs: SSO_SETUP_PERMISSIONS,
      run: async (context) => ({
        leave: (await createSignInTest(context.caller, (await connectionOf(context)).id)).test_url,
      }),
    },
    fetch: {
      needs: SSO_SETUP_PERMISSIONS,
      async run(context) {
        const { refresh_error: error } = await refreshSamlMetadata(context.caller, (await connectionOf(context)).id);
        return error === null ? 'The metadata is up to date.' : { message: 'The fetch failed.', tone: 'warning' };
      },
    },
    save: {
      needs: SSO_SETUP_PERMISSIONS,
      async confirm(context, form) {
        const found = await connectionOf(context);
        return confirmConnectionChange(context, found, readConnection(context, form, found.settings));
      },
      async run(context, form) {
        const { id, settings } = await connectionOf(context);
        const input = await withHeldSecret(context, form, readConnection(context, form, settings));
        await replaceConnection(context.caller, id, input);
        return 'The connection is saved.';
      },
    },
    enable: {
      needs: 'sso:manage',
      async run({ caller, params }) {
        await setConnectionStatus(caller, params.id, 'active');
        return 'The connection is active.';
      },
    },
    disable: {
      needs: 'sso:manage',
      confirm: () => ({
        title: 'Disable this connection?',
        body: 'Everyone who came in through it is signed out at once, and that may include you.',
        button: 'Disable connection',
      }),
      async run({ caller, params }) {
        await setConnectionStatus(caller, params.id, 'disabled');
        return 'The connection is disabled.';
      },
    },
    delete: {
      needs: SSO_SETUP_PERMISSIONS,
      confirm: () => ({
        title: 'Delete this connection?',
        body: 'Its sessions end and its linked sign-ins are forgotten. The people themselves stay.',
        button: 'Delete connection',
      }),
      async run(context) {
        await deleteConnection(context.caller, (await connectionOf(context)).id);
        return { message: 'The connection is deleted.', to: setupLinkIdOf(context) === null ? '/sso' : '' };
      },
    },
  },
});
