// The pages under /mfa/new, which add a second factor: an authenticator app or a passkey.
import type { VNode } from 'preact';
import { encode } from 'uqr';
import { z } from 'zod';
import type { ServerContext } from '../../http/server-context.js';
import { withReturnTo } from '../../http/return-to.js';
import { addFactor, type NewFactor } from '../../people/credentials/factors.js';
import { finishPasskey, passkeyOptions, passkeysAvailable } from '../../people/credentials/passkeys.js';
import { beginTotp, finishTotp } from '../../people/credentials/totp.js';
import type { AppError } from '../../platform/errors.js';
import { singleLine, parseInput } from '../../platform/validation.js';
import { Field, Form, Notice } from '../../ui/forms.js';
import { CardPage, sendPage } from '../../ui/page.js';
import { accountRoute, type AccountContext } from './account-route.js';
import { errorAt, FormError } from './fields.js';
import { PASSKEY_SCRIPT, PasskeyForm } from './passkey-form.js';
import { rerenderOnError } from './public-form.js';
import { RecoveryCodesPage } from './recovery-codes-page.js';

const passkeySchema = z.object({ name: singleLine(100).default('Passkey') });

function QrCode({ text }: { readonly text: string }): VNode {
  const { data, size } = encode(text, { border: 4 });
  const squares = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : '')));
  return (
    <svg class="qr" role="img" aria-label="QR code for your authenticator app" viewBox={`0 0 ${size} ${size}`}>
      <path d={squares.join('')} fill="#000" shape-rendering="crispEdges" />
    </svg>
  );
}

async function enrolmentPage(context: AccountContext, problem?: AppError): Promise<VNode> {
  const { server, principal, caller, csrf, returnTo, factors, field } = context;
  const { name } = principal.policy.settings;
  const { secret, uri } = await beginTotp(caller, name);
  return (
    <CardPage title="Add a second factor" script={PASSKEY_SCRIPT}>
      {principal.awaitingMfa && <p>{name} requires one before you can continue.</p>}
      <FormError problem={problem} />
      <h2>Authenticator app</h2>
      {factors.some(({ kind }) => kind === 'totp') && (
        <Notice tone="info">This replaces the app that you have now.</Notice>
      )}
      <QrCode text={uri} />
      <p class="hint">
        Scan the code with your app, <a href={uri}>open the app on this device</a>, or type this key:
      </p>
      <code class="secret" id="secret">
        {secret.replace(/(.{4})(?!$)/g, '$1 ')}
      </code>
      <Form action="/mfa/new/totp" csrf={csrf} hiddenFields={{ return_to: returnTo }}>
        <Field
          name="code"
          label="Code from the app"
          error={errorAt(problem, 'code')}
          inputmode="numeric"
          autocomplete="one-time-code"
          autofocus={problem?.field === 'code'}
          required
        />
        <button class="button primary wide">Add app</button>
      </Form>
      {passkeysAvailable(server) && (
        <>
          <p class="divider">or</p>
          <h2>Passkey or security key</h2>
          <PasskeyForm context={context} action="/mfa/new/passkey" problem={problem}>
            <Field
              name="name"
              label="Name of the passkey"
              placeholder="Work laptop"
              value={field('name')}
              error={errorAt(problem, 'name')}
              maxlength={100}
              autocomplete="off"
            />
            <button class="button wide">Add passkey</button>
          </PasskeyForm>
        </>
      )}
      {principal.awaitingMfa ? <a href="/logout">Sign out</a> : <a href={returnTo}>Cancel</a>}
    </CardPage>
  );
}

function enrol(context: AccountContext, finish: () => Promise<NewFactor>): Promise<void> {
  const { server, request, response, caller, returnTo } = context;
  return rerenderOnError(
    response,
    async () => {
      const factor = await finish();
      const { recoveryCodes } = await server.cookies.issue(request, response, (cookieHashes) =>
        addFactor(caller, factor, cookieHashes),
      );
      if (recoveryCodes) sendPage(response, <RecoveryCodesPage codes={recoveryCodes} returnTo={returnTo} />);
      else response.redirect(303, returnTo);
    },
    (problem) => enrolmentPage(context, problem),
  );
}

export function mountEnrolment(server: ServerContext): void {
  const route = (
    method: 'get' | 'post',
    path: string,
    handle: (context: AccountContext) => Promise<unknown>,
  ): unknown =>
    server.app[method](
      `/mfa/new${path}`,
      accountRoute(server, async (context) => {
        if (!context.mustVerifyFactor) await handle(context);
        else context.response.redirect(303, withReturnTo('/mfa', withReturnTo('/mfa/new', context.returnTo)));
      }),
    );
  route('get', '', async (context) => sendPage(context.response, await enrolmentPage(context)));
  route('post', '/totp', (context) => enrol(context, () => finishTotp(context.caller, context.field('code'))));
  route('post', '/passkey/options', async ({ response, caller }) =>
    response.json(await passkeyOptions(caller, 'create')),
  );
  route('post', '/passkey', (context) =>
    enrol(context, () => {
      const { name } = parseInput(passkeySchema, { name: context.field('name').trim() || undefined });
      return finishPasskey(context.caller, context.field('answer'), name);
    }),
  );
}
