// The form action that permanently erases a deactivated user's personal data.
import { duplicatePairsOf } from '../../people/duplicates/duplicates.js';
import { eraseUser } from '../../people/erasure/erase.js';
import type { Action } from '../frame/screen.js';
import { nameOf } from '../parts/roles.js';
import { userOf } from './role-change.js';

export const eraseAction: Action<'/:id'> = {
  needs: 'users:manage',
  async confirm(context) {
    const user = await userOf(context, context.params.id);
    const duplicates = (await duplicatePairsOf(context.db, user.id)).filter(({ dismissed }) => !dismissed);
    return {
      title: `Erase ${nameOf(user)}?`,
      body: (
        <>
          <p>
            Their names, addresses, accounts and roles are removed for good, and the audit events by them or about them
            lose all but their type, time and ids. This cannot be undone. Apps that listen for erasures are told.
          </p>
          <p>
            Their address becomes free. Remove them at your identity provider first, or their next sign-in or sync
            creates a new user.
          </p>
          {duplicates.map(({ other }) => (
            <p>
              The suspected duplicate {other.email ?? nameOf(other)} is not erased. If that is the same person, merge
              the two first.
            </p>
          ))}
          <p>Backups, server logs and earlier exports of the audit log still hold their data.</p>
        </>
      ),
      button: 'Erase for good',
    };
  },
  async run({ caller, params }) {
    await eraseUser(caller, params.id);
    return 'The user is erased.';
  },
};
