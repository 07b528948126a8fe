// The entry point of a worker thread. Anyone can send a SAML message, so all parsing and signature checking happens
// here and not on the main thread.
import { Refusal } from '../../people/sign-in/refusals.js';
import { readPostedLogout, readRedirectedLogout } from './read-logout.js';
import { readResponse } from './read-response.js';
import type { ResponseExpectation } from './response-checks.js';
import { UnknownKey } from './signature.js';

const READERS = { response: readResponse, postedLogout: readPostedLogout, redirectedLogout: readRedirectedLogout };

export type MessageKind = keyof typeof READERS;
export type ValidatedMessage<Kind extends MessageKind> = Awaited<ReturnType<(typeof READERS)[Kind]>>;

export interface Task<Kind extends MessageKind = MessageKind> {
  readonly kind: Kind;
  readonly message: string;
  readonly expected: ResponseExpectation;
}

/** An error's own fields do not cross between threads, so a refusal travels as plain data. */
export type ValidationResult<Kind extends MessageKind = MessageKind> =
  | { readonly accepted: ValidatedMessage<Kind> }
  | {
      readonly refused: Pick<Refusal, 'code' | 'status' | 'message' | 'cure' | 'evidence'>;
      readonly keyIsUnknown: boolean;
      readonly milliseconds: number;
    };

export default async function validate({ kind, message, expected }: Task): Promise<ValidationResult> {
  const started = performance.now();
  try {
    return { accepted: await READERS[kind](message, expected) };
  } catch (error) {
    const refusal = error instanceof UnknownKey ? error.refusal : error;
    if (!(refusal instanceof Refusal)) throw error;
    const { code, status, cure, evidence } = refusal;
    return {
      refused: { code, status, message: refusal.message, cure, evidence },
      keyIsUnknown: error instanceof UnknownKey,
      milliseconds: performance.now() - started,
    };
  }
}
