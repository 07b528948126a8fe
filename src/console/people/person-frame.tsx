// The heading, tabs and actions that the pages of one person share.
import type { ComponentChildren, VNode } from 'preact';
import { duplicatesOf } from '../../people/duplicates/duplicate-view.js';
import { duplicatesDeactivatedWith } from '../../people/duplicates/duplicates.js';
import { resendInvite, revokeInvite } from '../../people/invites/invites.js';
import { changeUser } from '../../people/roles/overrides.js';
import type { UserView } from '../../people/users/user-view.js';
import { getUser } from '../../people/users/users.js';
import { AUDIT_PERMISSIONS } from '../../tenants/audit-log/audit-log.js';
import { Notice } from '../../ui/forms.js';
import type { Action, View, PageContext } from '../frame/screen.js';
import { ActionButton } from '../parts/forms.js';
import { Tabs } from '../parts/panels.js';
import { nameOf, RoleBadge } from '../parts/roles.js';
import { Badge, Link, Status, Time } from '../parts/text.js';
import { directoryDeactivationNotice } from './directory-deactivation.js';
import { dismissDuplicateAction, DuplicateNotices } from '../duplicates/duplicates.js';
import { eraseAction } from './erase.js';
import { userOf } from './role-change.js';

function StatusNotices({ user: { invite, deactivated_with, erased_at } }: { readonly user: UserView }): VNode {
  return (
    <>
      {erased_at && (
        <Notice tone="info">
          This user was erased <Time at={erased_at} />. Only the id is kept, and it cannot be used again.
        </Notice>
      )}
      {invite && (
        <Notice tone={invite.expired ? 'warning' : 'info'}>
          Invited by {invite.author.label} as <RoleBadge role={invite.role} scope={invite.scopes?.join(', ')} />. The
          link {invite.expired ? 'expired' : 'expires'} <Time at={invite.expires_at} />.
        </Notice>
      )}
      {deactivated_with && (
        <Notice tone="warning">
          Deactivated together with <Link to={`/users/${deactivated_with}`}>a suspected duplicate</Link>. Reactivate
          this one only if they are someone else.
        </Notice>
      )}
    </>
  );
}

export async function personView(context: PageContext, user: UserView, body: ComponentChildren): Promise<View> {
  const { can, db } = context;
  const path = `/users/${user.id}`;
  return {
    title: user.erased_at ? 'Erased user' : nameOf(user),
    parent: ['People', '/users'],
    lead: (
      <span class="row">
        {user.name && <span>{user.email}</span>}
        {user.email && !user.email_proved && <Badge>Address not verified</Badge>}
        <Status of={user.status} />
      </span>
    ),
    buttons: !user.erased_at && (
      <>
        {user.status === 'invited' && user.invite && (
          <ActionButton action="resend-invite" variant="">
            Resend invite
          </ActionButton>
        )}
        {user.invite && (
          <ActionButton action="revoke-invite" variant="">
            Revoke invite
          </ActionButton>
        )}
        {user.deactivated_by.some((cause) => cause !== 'directory') ? (
          <ActionButton action="reactivate" variant="">
            Reactivate
          </ActionButton>
        ) : (
          <ActionButton action="deactivate" variant="danger">
            Deactivate
          </ActionButton>
        )}
        {user.status === 'deactivated' && (
          <ActionButton action="erase" variant="danger">
            Erase
          </ActionButton>
        )}
      </>
    ),
    body: (
      <>
        <StatusNotices user={user} />
        {await directoryDeactivationNotice(context, user)}
        <DuplicateNotices userId={user.id} pairs={await duplicatesOf(db, user.id)} />
        <Tabs
          tabs={[
            ['Access', path],
            !user.erased_at && ['Accounts', `${path}/accounts`],
            !user.erased_at && ['Signing in', `${path}/sign-in`],
            can(AUDIT_PERMISSIONS) && ['History', `${path}/history`],
          ]}
        />
        {body}
      </>
    ),
  };
}

export const PERSON_ACTIONS: Record<string, Action<'/:id'>> = {
  deactivate: {
    needs: 'users:manage',
    async confirm(context) {
      const user = await userOf(context, context.params.id);
      const others = await duplicatesDeactivatedWith(context.db, await getUser(context.db, user.id));
      return {
        title: `Deactivate ${nameOf(user)}?`,
        body: [
          'They lose all access at once. Their sessions, admin keys and grants are revoked for good, and so are the invites and links that they gave out; their roles come back if you reactivate them.',
          ...others.map(
            ({ email, id }) =>
              `Their suspected duplicate ${email ?? id}, who is not in the directory, is deactivated too.`,
          ),
        ].join(' '),
        button: 'Deactivate',
      };
    },
    run: async ({ caller, params }) =>
      `${nameOf((await changeUser(caller, params.id, { status: 'deactivated' })).user)} is deactivated.`,
  },
  reactivate: {
    needs: 'users:manage',
    async run({ caller, params }) {
      const { user } = await changeUser(caller, params.id, { status: 'active' });
      return user.status === 'deactivated'
        ? 'Your deactivation is undone, but the directory still has them deactivated.'
        : `${nameOf(user)} is reactivated.`;
    },
  },
  'dismiss-duplicate': dismissDuplicateAction,
  erase: eraseAction,
  'resend-invite': {
    needs: 'users:manage',
    async run({ caller, params }) {
      const { url } = await resendInvite(caller, params.id);
      if (url === null) return 'A new invite is on its way. The old link no longer works.';
      return { message: 'Pass this link on. The old one no longer works.', secrets: [['Invite link', url]] };
    },
  },
  'revoke-invite': {
    needs: 'users:manage',
    confirm: () => ({
      title: 'Revoke this invite?',
      body: 'Its link stops working, and its role is not given.',
      button: 'Revoke invite',
    }),
    async run({ caller, params }) {
      await revokeInvite(caller, params.id);
      return 'The invite is revoked.';
    },
  },
};
