// Translates openid-client's errors into sign-in errors (`Refusal`) that say which check failed.
import { AuthorizationResponseError, ResponseBodyError, WWWAuthenticateChallengeError } from 'openid-client';
import type { Refusal } from '../../people/sign-in/refusals.js';
import { OutboundError } from '../../platform/outbound/outbound.js';
import { refuseSignIn } from '../refusals.js';
import { refuseOidc } from './refusals.js';

/**
 * The details that oauth4webapi, which openid-client is built on, attaches to the error when a value is not as
 * expected.
 */
interface Comparison {
  readonly claim?: string;
  readonly attribute?: string;
  readonly expected?: unknown;
  readonly claims?: Record<string, unknown>;
  readonly body?: Record<string, unknown>;
}

const show = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value ?? null));

/** The innermost error, since openid-client wraps errors in vaguer ones. */
export function rootCause(error: unknown): Error {
  if (!(error instanceof Error)) return new Error(String(error));
  return error.cause instanceof Error && !(error.cause instanceof SyntaxError) ? rootCause(error.cause) : error;
}

function comparisonOf({ cause }: Error): Comparison {
  return typeof cause === 'object' && cause !== null ? cause : {};
}

export function discoveryRefusal(error: unknown, issuer: string, discoveryUrl: string | undefined): Refusal {
  const root = rootCause(error);
  const { attribute, body } = comparisonOf(root);
  if (attribute === 'issuer') return refuseSignIn('wrong_issuer', { expected: issuer, received: show(body?.issuer) });
  const received = root.cause instanceof Response ? `HTTP ${root.cause.status}: ${root.message}` : root.message;
  const where = discoveryUrl === undefined ? `under ${issuer}` : `at ${discoveryUrl}`;
  return refuseSignIn('provider_unreachable', { expected: `a discovery document ${where}`, received });
}

export function grantRefusal(error: unknown): Refusal {
  if (error instanceof AuthorizationResponseError || error instanceof ResponseBodyError) {
    const evidence = { received: [error.error, error.error_description].filter(Boolean).join(': ') };
    return error instanceof ResponseBodyError
      ? refuseOidc('code_refused', evidence)
      : refuseSignIn('provider_error', evidence);
  }
  if (error instanceof WWWAuthenticateChallengeError)
    return refuseOidc('code_refused', { received: `HTTP ${error.status}` });
  const root = rootCause(error);
  if (root instanceof OutboundError) return refuseSignIn('provider_unreachable', { received: root.message });
  if (root.cause instanceof Response && root.cause.status >= 500)
    return refuseSignIn('provider_unreachable', { received: `HTTP ${root.cause.status}` });

  const { claim, expected, claims } = comparisonOf(root);
  const received = claim === undefined ? root.message : show(claims?.[claim]);
  const secondsOff = (): string =>
    `${claim ?? ''} is ${Math.abs(Math.round(Number(received) - Date.now() / 1000))} seconds from now`;
  if (claim === 'iss' || root.message.includes('"iss"'))
    return refuseSignIn('wrong_issuer', { expected: show(expected), received });
  if (claim === 'aud' || claim === 'azp') return refuseSignIn('wrong_audience', { expected: show(expected), received });
  if (claim === 'nonce' || root.message.includes('"nonce"')) return refuseOidc('wrong_nonce');
  if (claim === 'exp') return refuseSignIn('expired', { received: secondsOff() });
  if (claim === 'nbf') return refuseSignIn('not_yet_valid', { received: secondsOff() });
  if (root.message.includes('"alg"')) return refuseSignIn('bad_signature', { received });
  return refuseOidc('invalid_token_response', { received: root.message });
}
