// The page behind an invite link. The invited person accepts by single sign-on or by choosing a password.
import { z } from 'zod';
import { mayUsePassword } from '../../changes/policy.js';
import type { ServerContext } from '../../http/server-context.js';
import { callerOf } from '../../http/request.js';
import { acceptInvite, findInvite } from '../../people/invites/acceptance.js';
import { describeOffer } from '../../people/invites/links.js';
import { LINK_PATHS, linkActor } from '../../people/credentials/one-time-links.js';
import { ssoRequired } from '../../people/credentials/passwords.js';
import { admitsAddress } from '../../people/sign-in/sign-in.js';
import type { PasswordHashers } from '../../platform/crypto/passwords.js';
import { singleLine, parseInput } from '../../platform/validation.js';
import { connectionName, connectionPath, listConnections } from '../../tenants/connections/connections.js';
import { Field, Form, Notice } from '../../ui/forms.js';
import { CardPage } from '../../ui/page.js';
import { AccountField, errorAt, hashNewPassword, NewPasswordField, FormError } from './fields.js';
import { continueToMfa, mountPublicForm, tenantOfLink } from './public-form.js';

const profileSchema = z.object({ name: singleLine(255).optional() });

export function mountInvite(server: ServerContext, hashers: PasswordHashers): void {
  mountPublicForm(server, LINK_PATHS.invite, {
    async load({ field }) {
      const { tenantId, user, invite } = await findInvite(server, field('token'));
      const connections = (await listConnections(server.store.read(tenantId))).filter(
        (each) => each.status === 'active' && admitsAddress(each, user.email ?? ''),
      );
      return { policy: await tenantOfLink(server, tenantId), user, invite, connections };
    },

    render({ policy, user, invite, connections }, { csrf, field }, problem) {
      const token = field('token');
      const query = new URLSearchParams({ invite: token, login_hint: user.email ?? '' }).toString();
      const withPassword = mayUsePassword(policy, user);
      return (
        <CardPage title={`Join ${policy.settings.name}`}>
          <p>
            You are invited as <strong>{describeOffer(policy, invite)}</strong>.
          </p>
          <FormError problem={problem} />
          {connections.map(({ id, settings }) => (
            <a class="button primary wide" href={`${connectionPath(policy.tenant.slug, id)}/login?${query}`}>
              Continue with {connectionName(settings)}
            </a>
          ))}
          {connections.length === 0 && !withPassword && (
            <Notice tone="warning">
              Single sign-on is required here, and none is open to your address. Ask your administrator.
            </Notice>
          )}
          {connections.length > 0 && withPassword && <p class="divider">or choose a password</p>}
          {withPassword && (
            <Form action={LINK_PATHS.invite} csrf={csrf} hiddenFields={{ token }}>
              <AccountField email={user.email} />
              <Field
                name="name"
                label="Your name"
                value={field('name') || (user.name ?? '')}
                error={errorAt(problem, 'name')}
                autocomplete="name"
              />
              <NewPasswordField label="Password" problem={problem} />
              <button class={connections.length === 0 ? 'button primary wide' : 'button wide'}>Accept invite</button>
            </Form>
          )}
        </CardPage>
      );
    },

    async submit({ policy, user }, context) {
      const { request, field } = context;
      if (!mayUsePassword(policy, user)) throw ssoRequired();
      const { name } = parseInput(profileSchema, { name: field('name').trim() || undefined });
      const hash = await hashNewPassword(hashers, context, user.email);
      const caller = callerOf(server, request, policy.tenant.id, linkActor('invite'));
      await continueToMfa(server, context, (cookieHashes) =>
        acceptInvite(caller, field('token'), { name, hash }, cookieHashes),
      );
    },
  });
}
