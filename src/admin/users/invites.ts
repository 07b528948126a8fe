import { z } from 'zod';
import type { Policy } from '../../changes/policy.js';
import {
  inviteResultView,
  inviteSchema,
  inviteSeveral,
  invitesSchema,
  inviteUrlView,
  inviteUser,
  resendInvite,
  revokeInvite,
  type SentInvite,
} from '../../people/invites/invites.js';
import { permissionToManageMembers } from '../../people/roles/scope-members.js';
import { inviteToScope, scopeInviteSchema, scopeInviteView } from '../../people/invites/scope-invites.js';
import { describeUser, userView } from '../../people/users/user-view.js';
import { operation, type Operation } from '../operation.js';

const invitedView = userView.extend({ invite_url: inviteUrlView });

function describeInvited(policy: Policy, { person, url }: SentInvite): z.output<typeof invitedView> {
  return { ...describeUser(policy, person), invite_url: url };
}

export const INVITE_OPERATIONS: readonly Operation[] = [
  operation({
    id: 'inviteUser',
    method: 'post',
    path: '/users',
    summary: 'Invite a person',
    needs: 'users:manage',
    body: inviteSchema,
    status: 201,
    reply: invitedView,
    run: async ({ caller, policy, body }) => describeInvited(policy, await inviteUser(caller, body)),
  }),
  operation({
    id: 'inviteUsers',
    method: 'post',
    path: '/invites',
    summary: 'Invite up to 50 people to one role',
    needs: 'users:manage',
    body: invitesSchema,
    reply: z.array(inviteResultView),
    run: ({ caller, body }) => inviteSeveral(caller, body),
  }),
  operation({
    id: 'resendInvite',
    method: 'post',
    path: '/users/{id}/resend-invite',
    summary: 'Send a new invite link, and revoke the old one',
    needs: 'users:manage',
    reply: invitedView,
    run: async ({ caller, policy, params }) => describeInvited(policy, await resendInvite(caller, params.id)),
  }),
  operation({
    id: 'revokeInvite',
    method: 'delete',
    path: '/users/{id}/invite',
    summary: 'Withdraw an invite',
    needs: 'users:manage',
    reply: userView,
    run: async ({ caller, policy, params }) => describeUser(policy, await revokeInvite(caller, params.id)),
  }),
  operation({
    id: 'inviteToScope',
    method: 'post',
    path: '/scopes/{scope}/invites',
    summary: 'Invite a new or an existing user to one scope',
    needs: ({ scope }) => permissionToManageMembers(scope),
    body: scopeInviteSchema,
    status: 201,
    reply: scopeInviteView,
    run: ({ caller, params, body }) => inviteToScope(caller, params.scope, body),
  }),
];
