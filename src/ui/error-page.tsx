import type { Response } from 'express';
import type { AppError } from '../platform/errors.js';
import { CardPage, sendPage } from './page.js';

const TITLES: Record<number, string> = {
  403: 'Not allowed',
  404: 'Page not found',
  429: 'Too many attempts',
  503: 'Not available right now',
};

/** Sends an error as an HTML page. `reference` is an id that the user can quote when asking for help. */
export function sendErrorPage(
  response: Response,
  error: AppError,
  reference: string,
  title = TITLES[error.status] ?? 'That did not work',
): void {
  sendPage(
    response,
    <CardPage title={title}>
      <p>{error.message}</p>
      <p class="hint">
        Reason: <code id="reason">{error.code}</code>
        <br />
        Reference: <code id="reference">{reference}</code>
      </p>
      <a class="button wide" href="/">
        Back to the start
      </a>
    </CardPage>,
    error.status,
  );
}
