// The context and the error handling that the routes under /sso/{tenant}/{connection} share. A `Refusal` is the error
// for a rejected sign-in. It is stored in a sign-in trace: a diagnostic record that admins can read.
import type { Request, RequestHandler, Response } from 'express';
import { tenantUnavailable, type Caller } from '../changes/change.js';
import type { Policy } from '../changes/policy.js';
import type { ServerContext } from '../http/server-context.js';
import { enforceRate } from '../http/rate-limit.js';
import { clientNetworkOf, callerOf, textField } from '../http/request.js';
import { Refusal } from '../people/sign-in/refusals.js';
import { recordTrace, type TraceInput } from '../people/sign-in/traces.js';
import { newId } from '../platform/crypto/crypto.js';
import { notFound } from '../platform/errors.js';
import type { ConnectionSettings } from '../tenants/connections/connection-schema.js';
import {
  connectionAuditRef,
  connectionPath,
  findConnection,
  type Connection,
} from '../tenants/connections/connections.js';
import { sendErrorPage } from '../ui/error-page.js';
import { sendTestResult } from './test-result-page.js';

export const SSO_PATH = '/sso/:tenant/:connection';

export const NOT_SIGNED_OUT = 'You could not be signed out';

/**
 * The limit is high because a whole office may sign in from one IP address at nine o'clock. Its only purpose is to
 * bound how many traces anonymous requests can make us store.
 */
const REFUSALS_PER_IP = { limit: 600, seconds: 60 };

export interface SsoContext<Settings = ConnectionSettings> {
  readonly server: ServerContext;
  readonly request: Request;
  readonly response: Response;
  readonly policy: Policy;
  readonly connection: Connection<Settings>;
  /** The caller for writes made during the sign-in. Its actor is the connection. */
  readonly caller: Caller;
  /** The absolute URL under which the connection's routes lie. */
  readonly baseUrl: string;
  /**
   * The diagnostic record that admins see. It is filled in step by step, so it shows everything learnt before a
   * refusal.
   */
  readonly trace: { -readonly [Key in keyof TraceInput]: TraceInput[Key] };
}

/** Null if the tenant has no such connection. */
export async function ssoContext(
  server: ServerContext,
  request: Request,
  response: Response,
  policy: Policy,
  connectionId: string,
): Promise<SsoContext | null> {
  const connection = await findConnection(server.store.read(policy.tenant.id), connectionId);
  return (
    connection && {
      server,
      request,
      response,
      policy,
      connection,
      caller: callerOf(server, request, policy.tenant.id, connectionAuditRef(connection.settings)),
      baseUrl: server.settings.public_url + connectionPath(policy.tenant.slug, connection.id),
      trace: { reference: newId(), connectionId, test: false },
    }
  );
}

export async function traceRefusal(
  { server, request, caller, trace }: SsoContext,
  refusal: Refusal,
): ReturnType<typeof recordTrace> {
  await enforceRate(server, `refusals ${clientNetworkOf(request)}`, REFUSALS_PER_IP);
  const recorded = await recordTrace(caller, { ...trace, refusal });
  server.log.info(
    { request_id: caller.request?.id, reference: trace.reference, reason: refusal.code },
    'sign-in refused',
  );
  return recorded;
}

async function reportRefusal(context: SsoContext, refusal: Refusal, heading: string): Promise<void> {
  const { response, trace } = context;
  const recorded = await traceRefusal(context, refusal);
  if (trace.test) sendTestResult(response, recorded, refusal.status);
  else sendErrorPage(response, refusal, trace.reference, heading);
}

/**
 * Wraps a handler for connections that use one of `protocols`. If it throws a `Refusal`, that is recorded as a sign-in
 * trace and shown on an error page under `heading`.
 */
export function ssoRoute<Protocol extends ConnectionSettings['protocol']>(
  server: ServerContext,
  protocols: readonly Protocol[],
  handle: (context: SsoContext<Extract<ConnectionSettings, { protocol: Protocol }>>) => Promise<void>,
  heading = 'You could not be signed in',
): RequestHandler {
  return async (request, response) => {
    const policy = await server.policies.bySlug(textField(request.params, 'tenant') ?? '');
    const context =
      policy && (await ssoContext(server, request, response, policy, textField(request.params, 'connection') ?? ''));
    if (!context || !(protocols as readonly string[]).includes(context.connection.settings.protocol))
      throw notFound('way to sign in');
    if (!context.policy.inService) throw tenantUnavailable();
    try {
      await handle(context as Parameters<typeof handle>[0]);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      await reportRefusal(context, error, heading);
    }
  };
}
