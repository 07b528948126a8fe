// The token endpoint at which a directory gets a SCIM access token for its OAuth client credentials (RFC 6749 4.4).
import express, { Router, type Request, type Response } from 'express';
import { unauthenticated } from '../changes/actor.js';
import { handleFailures } from '../http/failures.js';
import type { ServerContext } from '../http/server-context.js';
import { runMiddleware, textField } from '../http/request.js';
import { sha256 } from '../platform/crypto/crypto.js';
import { AppError, invalid, toAppError } from '../platform/errors.js';
import type { CredentialFinder } from '../store/directory/look-ups.js';
import { clientIdOf, issueAccessToken } from '../tenants/directories/credentials.js';
import { directoryCaller, refuseUnusable, type DirectoryQueues } from './admission.js';
import type { RequestLog } from './request-log.js';

const readForm = express.urlencoded({ extended: false, limit: '8kb' });
const WRONG_CLIENT = 'The client id or the client secret is wrong.';

function formDecoded(text: string): string {
  return new URLSearchParams(`v=${text.replaceAll('&', '%26')}`).get('v') ?? '';
}

/**
 * RFC 6749 2.3.1 says to form-encode both parts of a Basic header. Many clients do not, so the secret is tried both
 * decoded and as it was sent.
 */
function clientOf(request: Request): { id: string; secrets: string[] } {
  const basic = /^basic +(\S+)$/i.exec(request.get('authorization') ?? '')?.[1];
  if (basic === undefined) {
    return {
      id: textField(request.body, 'client_id') ?? '',
      secrets: [textField(request.body, 'client_secret') ?? ''],
    };
  }
  const [id = '', ...rest] = Buffer.from(basic, 'base64').toString().split(':');
  return { id: formDecoded(id), secrets: [...new Set([formDecoded(rest.join(':')), rest.join(':')])] };
}

function sendOAuthError({ status, code, message }: AppError, response: Response): void {
  const names: Record<number, string> = { 401: 'invalid_client', 403: 'unauthorized_client' };
  const fallback = status >= 429 ? 'temporarily_unavailable' : 'invalid_request';
  if (status === 401) response.set('www-authenticate', 'Basic realm="SCIM"');
  response.status(status).json({
    error: code === 'unsupported_grant_type' ? code : (names[status] ?? fallback),
    error_description: message,
  });
}

export function tokenEndpoint(
  server: ServerContext,
  credentials: CredentialFinder,
  queues: DirectoryQueues,
  log: RequestLog,
): Router {
  async function issue(request: Request, response: Response): Promise<void> {
    const started = Date.now();
    await runMiddleware(readForm, request, response);
    const grant = textField(request.body, 'grant_type');
    if (request.method !== 'POST' || grant === undefined)
      throw invalid('POST a form with grant_type=client_credentials.');
    if (grant !== 'client_credentials')
      throw new AppError(400, 'unsupported_grant_type', 'Only client_credentials is supported.');
    const { id, secrets } = clientOf(request);
    const found = await Promise.all(secrets.map((secret) => credentials.get(sha256(secret))));
    const credential = found.find((each) => each?.kind === 'client_secret');
    if (!credential) throw unauthenticated(WRONG_CLIENT);

    const logged = { credential, request, response, started };
    try {
      if (id !== clientIdOf(credential.slug, credential.directory_id)) throw unauthenticated(WRONG_CLIENT);
      refuseUnusable(credential);
      const { token, seconds } = await queues.run(credential, 0, () =>
        issueAccessToken(directoryCaller(server, request, credential), credential.id),
      );
      await log.add(logged, 200, '');
      response.json({ access_token: token, token_type: 'Bearer', expires_in: seconds });
    } catch (thrown) {
      const { status, message } = toAppError(thrown);
      await log.add(logged, status, message);
      throw thrown;
    }
  }
  return Router().all('/', issue).use(handleFailures(server.log, sendOAuthError));
}
