// The admin API's routes for sign-in traces (records of sign-in attempts, kept for troubleshooting) and identities (the
// link between a user and their subject at an identity provider).
import { z } from 'zod';
import { READ_PEOPLE } from '../../changes/read-permissions.js';
import {
  identityLinkSchema,
  identityView,
  linkIdentity,
  listIdentities,
  unlinkIdentity,
} from '../../people/linking/identities.js';
import { describeTrace, traceView } from '../../people/sign-in/trace-view.js';
import { getTrace, listTraces } from '../../people/sign-in/traces.js';
import { mapPage, pageOf } from '../../platform/collections.js';
import { identifier } from '../../platform/validation.js';
import { listOperation, operation, type Operation } from '../operation.js';

export const SIGN_IN_OPERATIONS: readonly Operation[] = [
  listOperation({
    id: 'listSignInTraces',
    path: '/sign-in-traces',
    summary: 'List refused sign-ins, tests and sign-ins with a hint, newest first',
    needs: 'sso:manage',
    query: z.strictObject({ connection: identifier.optional() }),
    reply: traceView,
    run: async ({ db, query }) => mapPage(await listTraces(db, query.connection, query), describeTrace),
  }),
  operation({
    id: 'getSignInTrace',
    method: 'get',
    path: '/sign-in-traces/{reference}',
    summary: 'Read a sign-in trace by the reference that the user was shown',
    needs: 'sso:manage',
    reply: traceView,
    run: async ({ db, params }) => describeTrace(await getTrace(db, params.reference)),
  }),
  listOperation({
    id: 'listIdentities',
    path: '/users/{id}/identities',
    summary: "List a user's linked sign-ins",
    needs: [...READ_PEOPLE, 'sso:manage'],
    reply: identityView,
    run: async ({ db, params, query }) => pageOf(await listIdentities(db, params.id), query),
  }),
  operation({
    id: 'linkIdentity',
    method: 'put',
    path: '/users/{id}/identities/{connection}',
    summary: 'Link a subject to a user, in place of any that they have at this connection',
    needs: 'sso:manage',
    body: identityLinkSchema,
    reply: identityView,
    run: ({ caller, params, body }) => linkIdentity(caller, params.id, params.connection, body.subject),
  }),
  operation({
    id: 'unlinkIdentity',
    method: 'delete',
    path: '/users/{id}/identities/{connection}',
    summary: 'Unlink a sign-in from a user, and end the sessions that came through it',
    needs: 'sso:manage',
    run: ({ caller, params }) => unlinkIdentity(caller, params.id, params.connection),
  }),
];
