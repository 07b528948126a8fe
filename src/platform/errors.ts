interface AppErrorOptions {
  /** The input field at fault, as a dotted path, so that a form can show the message beside it. */
  readonly field?: string;
  /** For the operator's log only. Never sent to the caller. */
  readonly cause?: unknown;
  readonly retryAfterSeconds?: number;
}

/**
 * An error with a stable code and a message that is safe to show to the caller. Each HTTP-facing module renders it in
 * its own format: a SCIM error, problem details or an HTML page.
 */
export class AppError extends Error {
  readonly field: string | undefined;
  readonly retryAfterSeconds: number | undefined;

  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    options: AppErrorOptions = {},
  ) {
    super(message, { cause: options.cause });
    this.field = options.field;
    this.retryAfterSeconds = options.retryAfterSeconds;
  }
}

export function invalid(message: string, field?: string): AppError {
  return new AppError(400, 'invalid_request', message, { field });
}

export function notFound(what: string): AppError {
  return new AppError(404, 'not_found', `There is no such ${what}.`);
}

export function conflict(code: string, message: string, field?: string): AppError {
  return new AppError(409, code, message, { field });
}

export function unavailable(cause: unknown): AppError {
  return new AppError(503, 'store_unavailable', 'A data store did not answer. Try again shortly.', {
    cause,
    retryAfterSeconds: 1,
  });
}

export function messageOf(error: unknown): string {
  // When connecting fails at every address of a host name, Node's error has a code but an empty message.
  return error instanceof Error ? error.message || ((error as NodeJS.ErrnoException).code ?? '') : String(error);
}

const BODY_PARSER_ERRORS: Record<string, [code: string, message: string]> = {
  'entity.too.large': ['body_too_large', 'The request body is too large.'],
  'parameters.too.many': ['body_too_large', 'The form has too many fields.'],
  'charset.unsupported': ['unsupported_encoding', 'Send the request body as UTF-8.'],
};

/**
 * Converts anything thrown to an `AppError`. An error from Express or a body parser that has a 4xx status keeps that
 * status. Any other unknown error becomes a 500.
 */
export function toAppError(error: unknown): AppError {
  if (error instanceof AppError) return error;
  const { status, type } = (error ?? {}) as { status?: unknown; type?: unknown };
  if (typeof status === 'number' && status >= 400 && status < 500) {
    const [code, message] = BODY_PARSER_ERRORS[String(type)] ?? ['invalid_request', 'The request is malformed.'];
    return new AppError(status, code, message);
  }
  return new AppError(500, 'internal_error', 'Something went wrong on our side.', { cause: error });
}
