// The small site that a set-up link opens. The link lets a customer's IT staff, who have no account, configure one SSO
// connection and one SCIM directory. The site has a checklist, and reuses the console's pages for each step.
import { parse as parseCookies } from 'cookie';
import type { ServerContext } from '../../http/server-context.js';
import { callerOf, textField } from '../../http/request.js';
import { sha256 } from '../../platform/crypto/crypto.js';
import { AppError } from '../../platform/errors.js';
import { describeDirectory } from '../../tenants/directories/directory-view.js';
import { getSetupLink, identifySetupLink, pendingSetup, SETUP_PATH } from '../../tenants/setup-links/setup-links.js';
import { newDirectory } from '../directories/directories.js';
import { directory } from '../directories/directory.js';
import type { Site } from '../frame/router.js';
import { screen } from '../frame/screen.js';
import { Panel } from '../parts/panels.js';
import { Tasks } from '../parts/tasks.js';
import { Time } from '../parts/text.js';
import { connection } from '../sso/connection.js';
import { chooseProvider, newConnection } from '../sso/new-connection.js';
import { trace } from '../sso/traces.js';

const doneIf = (condition: unknown): 'success' | undefined => (condition ? 'success' : undefined);

const checklist = screen({
  path: '/',
  needs: { actor: 'setup_link' },
  async view({ db, caller, policy }) {
    const { id, expires_at } = await getSetupLink(db, caller.actor.id);
    const setup = await pendingSetup(db, id);
    const lastDirectoryRequestAt =
      setup.directory && (await describeDirectory(caller, setup.directory)).last_request_at;
    return {
      title: `Set up sign-in for ${policy.settings.name}`,
      lead: (
        <>
          Nothing that you do here affects anyone until an owner confirms it. This link expires <Time at={expires_at} />
          .
        </>
      ),
      narrow: true,
      body: (
        <Panel>
          <Tasks
            tasks={[
              {
                title: 'Connect your identity provider',
                note: 'With OpenID Connect or SAML.',
                tone: doneIf(setup.connection),
                link: setup.connection
                  ? ['Open connection', `/sso/connections/${id}`]
                  : ['Choose provider', '/sso/new'],
              },
              {
                title: 'Try a test sign-in',
                note: 'It shows what your provider sends, and creates no user.',
                tone: doneIf(setup.connection?.worked_at),
                link: setup.connection ? ['Test', `/sso/connections/${id}`] : undefined,
              },
              {
                title: 'Connect your directory (optional)',
                note:
                  setup.directory && !lastDirectoryRequestAt
                    ? 'Waiting for its first request.'
                    : 'SCIM keeps people and groups up to date.',
                tone: doneIf(lastDirectoryRequestAt),
                link: setup.directory
                  ? ['Open directory', `/directories/${id}`]
                  : ['Add directory', '/directories/new'],
              },
              { title: 'Tell whoever sent you this link', note: 'They review the set-up and turn it on.' },
            ]}
          />
        </Panel>
      ),
    };
  },
});

export function setupSite(server: ServerContext): Site {
  const secure = server.settings.public_url.startsWith('https:');
  const cookie = `${secure ? '__Host-' : ''}rolegate_setup`;
  return {
    base: SETUP_PATH,
    screens: [checklist, chooseProvider, newConnection, connection, trace, newDirectory, directory],
    navigation: [{ items: [['Set-up', 'review', checklist]] }],
    async identify(request, response) {
      const fromLink = textField(request.query, 'token');
      const token = fromLink ?? parseCookies(request.headers.cookie ?? '')[cookie] ?? '';
      const link = await identifySetupLink(server.store, token);
      if (!link)
        throw new AppError(
          404,
          'unknown_setup_link',
          'This is not a set-up link. Open the whole link that you were sent.',
        );
      if (fromLink === undefined) {
        return { caller: callerOf(server, request, link.tenantId, link.actor), csrf: sha256(`csrf ${token}`) };
      }
      // The token moves to a cookie, which keeps it out of the address bar and of screenshots.
      response.cookie(cookie, token, { httpOnly: true, sameSite: 'lax', secure, path: '/' }).redirect(303, SETUP_PATH);
      return null;
    },
  };
}
