// The admin API's routes for resetting a user's password or MFA, and for listing and ending their sessions.
import { z } from 'zod';
import { resetMfa } from '../../people/credentials/factors.js';
import { resetPasswordAsAdmin } from '../../people/credentials/password-reset.js';
import { endUserSessions, listSessions, managesSessionsOf, sessionView } from '../../people/sessions/session-list.js';
import { describeUser, userView } from '../../people/users/user-view.js';
import { pageOf } from '../../platform/collections.js';
import { listOperation, operation, type Operation } from '../operation.js';

export const CREDENTIAL_OPERATIONS: readonly Operation[] = [
  operation({
    id: 'resetMfa',
    method: 'post',
    path: '/users/{id}/reset-mfa',
    summary: "Remove a user's second factors and end their sessions",
    needs: 'users:manage',
    reply: userView,
    run: async ({ caller, policy, params }) => describeUser(policy, await resetMfa(caller, params.id)),
  }),
  operation({
    id: 'resetPassword',
    method: 'post',
    path: '/users/{id}/reset-password',
    summary: 'Send a user a link that replaces their password',
    needs: 'users:manage',
    reply: z.object({ reset_url: z.string().nullable().describe('The link to pass on. Null if it was mailed') }),
    run: async ({ caller, params }) => ({ reset_url: await resetPasswordAsAdmin(caller, params.id) }),
  }),
  listOperation({
    id: 'listSessions',
    path: '/users/{id}/sessions',
    summary: "List a user's live sessions, newest first",
    needs: ({ id }) => managesSessionsOf(id),
    reply: sessionView,
    run: async ({ caller, params, query }) => pageOf(await listSessions(caller, params.id), query),
  }),
  operation({
    id: 'endSessions',
    method: 'delete',
    path: '/users/{id}/sessions',
    summary: "End all of a user's sessions",
    needs: ({ id }) => managesSessionsOf(id),
    run: ({ caller, params }) => endUserSessions(caller, params.id),
  }),
  operation({
    id: 'endSession',
    method: 'delete',
    path: '/users/{id}/sessions/{session}',
    summary: 'End one session',
    needs: ({ id }) => managesSessionsOf(id),
    run: ({ caller, params }) => endUserSessions(caller, params.id, params.session),
  }),
];
