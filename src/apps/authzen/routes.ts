// The OpenID AuthZEN 1.0 endpoints: access checks in a standard format, singly or in batches.
import { Router, type RequestHandler } from 'express';
import { handleFailures } from '../../http/failures.js';
import { jsonBody } from '../../http/json-body.js';
import { bearerToken, runMiddleware } from '../../http/request.js';
import { invalid } from '../../platform/errors.js';
import { appKeyError, currentAppsVersion, type AppContext } from '../credentials.js';
import { Evaluator } from './evaluate.js';

const BASE = '/access/v1';
const readJson = jsonBody(2 ** 20);

function endpoint(server: AppContext, evaluatorMethod: 'one' | 'batch'): RequestHandler {
  return async (request, response) => {
    const requestId = request.get('x-request-id');
    if (requestId !== undefined && /^[ -~]{1,200}$/.test(requestId)) response.set('x-request-id', requestId);
    const key = bearerToken(request);
    const app = key === null ? null : await server.registry.byKey(key, await currentAppsVersion(server));
    if (!app) throw appKeyError(key);
    if (!request.is('application/json')) throw invalid('Send a JSON object as application/json.');
    await runMiddleware(readJson, request, response);
    response.json(await new Evaluator(server, app)[evaluatorMethod](request.body));
  };
}

export function mountAuthzen(server: AppContext): void {
  const { public_url: origin } = server.settings;
  server.app.get('/.well-known/authzen-configuration', (_request, response) => {
    response.json({
      policy_decision_point: origin,
      access_evaluation_endpoint: `${origin}${BASE}/evaluation`,
      access_evaluations_endpoint: `${origin}${BASE}/evaluations`,
    });
  });
  const router = Router().post('/evaluation', endpoint(server, 'one')).post('/evaluations', endpoint(server, 'batch'));
  // In AuthZEN, an error's body is only a message.
  const failures = handleFailures(server.log, ({ status, message }, response) => {
    server.counters.authzen.refused(status);
    if (status === 401) response.set('www-authenticate', 'Bearer');
    response.status(status).type('text').send(message);
  });
  server.app.use(BASE, router, failures);
}
