// Error replies for routes that bypass Express and cannot use its error handler.
import type { ServerResponse } from 'node:http';
import { logFailure, sendProblem } from '../http/failures.js';
import { toAppError } from '../platform/errors.js';
import type { Log } from '../platform/log.js';

export function sendFailure(log: Log, response: ServerResponse, thrown: unknown): void {
  const error = toAppError(thrown);
  logFailure(log, error);
  sendProblem(response, error);
}
