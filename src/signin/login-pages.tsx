// /login finds a person's tenant from their e-mail address. /login/{tenant} lists that tenant's sign-in methods.
import type { Request, Response } from 'express';
import type { Policy } from '../changes/policy.js';
import { readForm } from '../http/browser.js';
import type { ServerContext } from '../http/server-context.js';
import { textField } from '../http/request.js';
import { checkReturnTo, withReturnTo } from '../http/return-to.js';
import { admitsAddress } from '../people/sign-in/sign-in.js';
import { domainOfEmail } from '../platform/addresses.js';
import { notFound } from '../platform/errors.js';
import {
  connectionName,
  connectionPath,
  listConnections,
  type Connection,
} from '../tenants/connections/connections.js';
import { tenantOfEmail } from '../tenants/domains/domains.js';
import { onlyTenant } from '../tenants/tenants.js';
import { Field } from '../ui/forms.js';
import { CardPage, sendPage } from '../ui/page.js';
import { asksToReauthenticate } from './attempts.js';

interface LoginFields {
  readonly email?: string | undefined;
  readonly organisation?: string | undefined;
  readonly returnTo?: string | undefined;
  /** Ask the provider to authenticate the person again (`prompt=login`). */
  readonly fresh?: boolean;
}

function askForEmail(
  response: Response,
  { email, organisation, returnTo, fresh }: LoginFields,
  errors: LoginFields = {},
): void {
  sendPage(
    response,
    <CardPage title="Sign in">
      <form method="post" action="/login">
        {returnTo && <input type="hidden" name="return_to" value={returnTo} />}
        {fresh && <input type="hidden" name="prompt" value="login" />}
        <Field
          name="email"
          type="email"
          label="Work e-mail address"
          value={email}
          error={errors.email}
          autocomplete="username"
          required
          autofocus
        />
        {errors.organisation && (
          <Field
            name="organisation"
            label="Organisation"
            value={organisation}
            error={errors.organisation}
            autocapitalize="none"
            required
          />
        )}
        <button class="button primary wide">Continue</button>
      </form>
    </CardPage>,
    errors.email === undefined && errors.organisation === undefined ? 200 : 400,
  );
}

async function offerSignInMethods(
  server: ServerContext,
  response: Response,
  policy: Policy,
  { email, returnTo, fresh }: LoginFields,
  redirectIfOnlyOne: boolean,
): Promise<void> {
  const { slug, id } = policy.tenant;
  const connections = (await listConnections(server.store.read(id))).filter(
    (each) => each.status === 'active' && (email === undefined || admitsAddress(each, email)),
  );
  const checked = await checkReturnTo(server, returnTo, slug);
  const query = [email && `login_hint=${encodeURIComponent(email)}`, fresh && 'prompt=login'].filter(Boolean).join('&');
  const link = (path: string): string => withReturnTo(query ? `${path}?${query}` : path, checked);
  const linkTo = (connection: Connection): string => link(`${connectionPath(slug, connection.id)}/login`);
  const password = link(`/login/${slug}/password`);

  const [first, second] = connections;
  if (!first) {
    response.redirect(303, password);
    return;
  }
  if (redirectIfOnlyOne && !second) {
    response.redirect(303, linkTo(first));
    return;
  }
  sendPage(
    response,
    <CardPage title={`Sign in to ${policy.settings.name}`}>
      {connections.map((connection) => (
        <a class="button primary wide" href={linkTo(connection)}>
          Continue with {connectionName(connection.settings)}
        </a>
      ))}
      {(!policy.settings.enforce_sso || policy.settings.break_glass.length > 0) && (
        <a class="button wide" href={password}>
          Use a password
        </a>
      )}
    </CardPage>,
  );
}

async function routeByEmail(server: ServerContext, request: Request, response: Response): Promise<void> {
  const fields: unknown = request.method === 'POST' ? request.body : request.query;
  const [email, organisation, returnTo] = ['email', 'organisation', 'return_to'].map((name) =>
    textField(fields, name)?.trim(),
  );
  const given = { email, organisation, returnTo, fresh: asksToReauthenticate(fields) };
  if (email === undefined) {
    askForEmail(response, given);
    return;
  }
  if (domainOfEmail(email) === null) {
    askForEmail(response, given, { email: 'Enter an address such as you@company.example.' });
    return;
  }

  const domainTenant = organisation ? null : await tenantOfEmail(server, email);
  const policy =
    domainTenant ?? (await (organisation ? server.policies.bySlug(organisation.toLowerCase()) : onlyTenant(server)));
  if (policy?.inService) return offerSignInMethods(server, response, policy, given, domainTenant !== null);
  askForEmail(response, given, {
    organisation: organisation
      ? 'No organisation has that short name.'
      : 'No organisation uses that domain. Enter the short name of yours.',
  });
}

export function mountLoginPages(server: ServerContext): void {
  server.app.get('/login', (request, response) => routeByEmail(server, request, response));
  server.app.post('/login', readForm, (request, response) => routeByEmail(server, request, response));
  server.app.get('/login/:tenant', async (request, response) => {
    const policy = await server.policies.bySlug(request.params.tenant);
    if (!policy?.inService) throw notFound('organisation');
    const given = { returnTo: textField(request.query, 'return_to'), fresh: asksToReauthenticate(request.query) };
    await offerSignInMethods(server, response, policy, given, false);
  });
}
