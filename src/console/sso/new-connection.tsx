// The two pages that add an SSO connection: one chooses the protocol and the preset (the defaults for a known provider,
// such as Okta), and the other shows the provider's guide and the settings form.
import { notFound } from '../../platform/errors.js';
import { createConnection, listConnections, SSO_SETUP_PERMISSIONS } from '../../tenants/connections/connections.js';
import { PRESET_NAMES, PRESETS } from '../../tenants/connections/presets.js';
import { screen, type PageContext } from '../frame/screen.js';
import { ActionForm } from '../parts/forms.js';
import { Panel } from '../parts/panels.js';
import { Link } from '../parts/text.js';
import { unusedId, setupLinkIdOf } from '../setup/link-id.js';
import { ConnectionFields, providerName, ProviderSteps, readConnection, type Draft } from './connection-form.js';
import { PROTOCOL_NAMES } from './guides.js';
import { ssoParent } from './tabs.js';

export const chooseProvider = screen({
  path: '/sso/new',
  needs: SSO_SETUP_PERMISSIONS,
  view: (context) => ({
    title: 'Choose your provider',
    lead: 'Where do your people sign in? If both protocols are on offer, OpenID Connect is quicker to set up.',
    parent: ssoParent(context),
    body: (
      <div class="tiles">
        {PRESET_NAMES.map((preset) => (
          <Panel>
            <div class="stack tight">
              <h2>{PRESETS[preset].label}</h2>
              <div class="row">
                {Object.entries(PROTOCOL_NAMES).map(([protocol, name]) => (
                  <Link class="button small" to={`/sso/new/${preset}/${protocol}`}>
                    <span class="visually-hidden">{PRESETS[preset].label} with </span>
                    {name}
                  </Link>
                ))}
              </div>
            </div>
          </Panel>
        ))}
      </div>
    ),
  }),
});

async function draftOf(context: PageContext<'/:preset/:protocol'>): Promise<Draft> {
  const { protocol } = context.params;
  const preset = PRESET_NAMES.find((name) => name === context.params.preset);
  if (!preset || (protocol !== 'oidc' && protocol !== 'saml')) throw notFound('provider');
  return {
    id: unusedId(context, preset === 'generic' ? protocol : preset, await listConnections(context.db)),
    preset,
    protocol,
  };
}

export const newConnection = screen({
  path: '/sso/new/:preset/:protocol',
  needs: SSO_SETUP_PERMISSIONS,
  async view(context) {
    const draft = await draftOf(context);
    return {
      title: `Connect ${providerName(draft)} with ${PROTOCOL_NAMES[draft.protocol]}`,
      parent: ['Providers', '/sso/new'],
      narrow: true,
      body: (
        <>
          <ProviderSteps draft={draft} title={`1. In ${providerName(draft)}`} />
          <Panel title="2. Back here" lead="A test sign-in comes next.">
            <ActionForm action="create" submit="Save connection">
              <input type="hidden" name="id" value={draft.id} />
              <ConnectionFields draft={draft} />
            </ActionForm>
          </Panel>
        </>
      ),
    };
  },
  actions: {
    create: {
      needs: SSO_SETUP_PERMISSIONS,
      async run(context, form) {
        // Use the id that the page showed, because the admin has already given the provider URLs that contain it.
        const id = setupLinkIdOf(context) ?? form.required('id');
        await createConnection(context.caller, readConnection(context, form, { ...(await draftOf(context)), id }));
        return { message: 'The connection is saved. Now try a test sign-in.', to: `/sso/connections/${id}` };
      },
    },
  },
});
