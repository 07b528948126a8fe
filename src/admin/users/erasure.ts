import { eraseUser } from '../../people/erasure/erase.js';
import { describeUser, userView } from '../../people/users/user-view.js';
import { operation, type Operation } from '../operation.js';

export const ERASURE_OPERATIONS: readonly Operation[] = [
  operation({
    id: 'eraseUser',
    method: 'post',
    path: '/users/{id}/erase',
    summary: "Remove a deactivated user's personal data for good. The id stays",
    needs: 'users:manage',
    reply: userView,
    run: async ({ caller, policy, params }) => describeUser(policy, await eraseUser(caller, params.id)),
  }),
];
