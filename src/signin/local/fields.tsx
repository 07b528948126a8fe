// Form fields and error messages that the local account pages share.
import type { VNode } from 'preact';
import { clientNetworkOf } from '../../http/request.js';
import type { AppError } from '../../platform/errors.js';
import { refuseWeakPassword, SHORTEST_PASSWORD, type PasswordHashers } from '../../platform/crypto/passwords.js';
import { Field, Notice } from '../../ui/forms.js';
import type { FormContext } from './public-form.js';

export interface WithProblem {
  readonly problem?: AppError | undefined;
}

/** The error to show beside `field`, if any. Validation's "name: must be ..." becomes "This must be ...". */
export function errorAt(problem: AppError | undefined, field: string): string | undefined {
  if (problem?.field !== field) return undefined;
  const prefix = `${field}: `;
  if (!problem.message.startsWith(prefix)) return problem.message;
  return `This ${problem.message.slice(prefix.length).split('; ')[0] ?? ''}.`;
}

/** Shows an error that is not about any one field. */
export function FormError({ problem }: WithProblem): VNode | null {
  return problem && problem.field === undefined ? <Notice tone="danger">{problem.message}</Notice> : null;
}

/** The account's e-mail address, read-only. It also tells a password manager which account the password is for. */
export function AccountField({ email }: { readonly email: string | null }): VNode {
  return <Field name="email" label="E-mail address" value={email ?? ''} autocomplete="username" readonly />;
}

export function NewPasswordField({
  problem,
  label = 'New password',
}: WithProblem & { readonly label?: string }): VNode {
  const error = errorAt(problem, 'password');
  return (
    <Field
      name="password"
      type="password"
      label={label}
      hint={`${SHORTEST_PASSWORD} characters or more. A few unrelated words work well.`}
      error={error}
      autocomplete="new-password"
      minlength={SHORTEST_PASSWORD}
      autofocus={error !== undefined}
      required
    />
  );
}

export function hashNewPassword(
  hashers: PasswordHashers,
  { request, field }: FormContext,
  email: string | null,
): Promise<string> {
  const password = field('password');
  refuseWeakPassword(password, email);
  return hashers.for(clientNetworkOf(request)).hash(password);
}
