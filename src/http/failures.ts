// Turns thrown errors into HTTP responses, and logs the server errors among them.
import { STATUS_CODES, type ServerResponse } from 'node:http';
import type { ErrorRequestHandler, Request, Response } from 'express';
import { messageOf, toAppError, type AppError } from '../platform/errors.js';
import { onceAMinute, type Log } from '../platform/log.js';
import { sendErrorPage } from '../ui/error-page.js';
import { requestIdOf } from './request.js';

/** Sends the error as problem details (RFC 9457). */
export function sendProblem(response: ServerResponse, error: AppError, requestId?: string): void {
  const { status, code, message, field } = error;
  if (status === 401) response.setHeader('www-authenticate', 'Bearer');
  if (error.retryAfterSeconds !== undefined) response.setHeader('retry-after', error.retryAfterSeconds);
  response.writeHead(status, { 'content-type': 'application/problem+json', 'cache-control': 'no-store' });
  response.end(
    JSON.stringify({
      type: 'about:blank',
      title: STATUS_CODES[status],
      status,
      code,
      detail: message,
      field,
      request_id: requestId,
    }),
  );
}

const throttles = new WeakMap<Log, (topic: string) => boolean>();

/**
 * Logs every 500, but each cause of a 503 only once a minute. Otherwise, while a store is down, every check would write
 * a line.
 */
export function logFailure(log: Log, error: AppError, requestId?: string): void {
  if (error.status < 500) return;
  const cause = error.cause ?? error;
  const shouldLog = throttles.get(log) ?? onceAMinute();
  throttles.set(log, shouldLog);
  if (error.status === 500 || shouldLog(`${error.code} ${messageOf(cause).slice(0, 60).replace(/\d+/g, '')}`))
    log.error({ request_id: requestId, err: cause }, error.code);
}

/** An Express error handler. `render` writes the error in the calling module's format, such as a SCIM error. */
export function handleFailures(
  log: Log,
  render: (error: AppError, response: Response, request: Request) => void,
): ErrorRequestHandler {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Express needs four parameters in an error handler.
  return (thrown: unknown, request, response, _next) => {
    const error = toAppError(thrown);
    logFailure(log, error, requestIdOf(response));
    // The response has already begun. Close the connection, so that the client does not take it for complete.
    if (response.headersSent) return void response.destroy();
    if (error.retryAfterSeconds !== undefined) response.set('retry-after', String(error.retryAfterSeconds));
    render(error, response, request);
  };
}

export function failuresAsProblems(log: Log): ErrorRequestHandler {
  return handleFailures(log, (error, response) => sendProblem(response, error, requestIdOf(response)));
}

export function failuresAsPages(log: Log): ErrorRequestHandler {
  return handleFailures(log, (error, response) => sendErrorPage(response, error, requestIdOf(response)));
}
