// The page behind the first-run link of a new installation. It creates the first tenant and its owner, and asks for a
// role set: the roles that the tenant starts with.
import type { VNode } from 'preact';
import { OPERATOR } from '../../changes/actor.js';
import type { ServerContext } from '../../http/server-context.js';
import { callerOf } from '../../http/request.js';
import { checkFirstRunLink, completeFirstRun, firstRunSchema } from '../../people/onboarding/first-run.js';
import { LINK_PATHS } from '../../people/credentials/one-time-links.js';
import type { PasswordHashers } from '../../platform/crypto/passwords.js';
import { parseInput } from '../../platform/validation.js';
import { shippedRoleSet, shippedRoleSetNames } from '../../tenants/policy/role-sets.js';
import { Field, Form, Labelled } from '../../ui/forms.js';
import { CardPage } from '../../ui/page.js';
import { errorAt, hashNewPassword, NewPasswordField, FormError, type WithProblem } from './fields.js';
import { continueToMfa, mountPublicForm } from './public-form.js';

function RoleSetField({ chosen, problem }: WithProblem & { readonly chosen: string }): VNode {
  const rolesOf = (name: string): string | undefined =>
    shippedRoleSet(name)
      ?.roles.map((role) => role.name)
      .join(', ');
  return (
    <Labelled
      id="role_set"
      label="Roles"
      hint="You can add roles of your own later."
      error={errorAt(problem, 'role_set')}
    >
      {(controlProps) => (
        <select {...controlProps} name="role_set">
          {shippedRoleSetNames().map((name) => (
            <option value={name} selected={name === chosen}>
              {rolesOf(name)}
            </option>
          ))}
        </select>
      )}
    </Labelled>
  );
}

export function mountFirstRun(server: ServerContext, hashers: PasswordHashers): void {
  mountPublicForm(server, LINK_PATHS.first_run, {
    load: ({ field }) => checkFirstRunLink(server, field('token')),

    render(_link, { csrf, field }, problem) {
      const fieldProps = (name: string): { name: string; value: string; error: string | undefined } => ({
        name,
        value: field(name),
        error: errorAt(problem, name),
      });
      return (
        <CardPage title="Create your organisation">
          <p>You will be its first owner. Single sign-on comes next.</p>
          <FormError problem={problem} />
          <Form action={LINK_PATHS.first_run} csrf={csrf} hiddenFields={{ token: field('token') }}>
            <Field
              {...fieldProps('organisation')}
              label="Organisation"
              autocomplete="organization"
              autofocus={!problem}
              required
            />
            <Field
              {...fieldProps('slug')}
              label="Short name"
              hint="Part of its URLs, such as acme. It cannot be changed."
              autocapitalize="none"
              required
            />
            <Field
              {...fieldProps('domain')}
              label="E-mail domain (optional)"
              hint="Such as acme.example. Single sign-on recognises your people by it."
              autocapitalize="none"
            />
            <RoleSetField chosen={field('role_set') || 'ladder'} problem={problem} />
            <Field {...fieldProps('name')} label="Your name" autocomplete="name" />
            <Field {...fieldProps('email')} type="email" label="E-mail address" autocomplete="username" required />
            <NewPasswordField label="Password" problem={problem} />
            <button class="button primary wide">Create organisation</button>
          </Form>
        </CardPage>
      );
    },

    async submit(_link, context) {
      const { request, field } = context;
      const typed = Object.keys(firstRunSchema.shape).map((name) => [name, field(name).trim() || undefined]);
      const input = parseInput(firstRunSchema, Object.fromEntries(typed));
      const hash = await hashNewPassword(hashers, context, input.email);
      const operator = callerOf(server, request, '', OPERATOR);
      await continueToMfa(server, context, (cookieHashes) =>
        completeFirstRun(operator, field('token'), { ...input, hash }, cookieHashes),
      );
    },
  });
}
