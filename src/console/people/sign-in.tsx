import type { VNode } from 'preact';
import { READ_PEOPLE } from '../../changes/read-needs.js';
import { resetMfa } from '../../people/factors.js';
import {
  identityLinkSchema,
  linkIdentity,
  listIdentities,
  unlinkIdentity,
  type IdentityView,
} from '../../people/identities.js';
import { resetPasswordAsAdmin } from '../../people/password-reset.js';
import { hasPassword } from '../../people/passwords.js';
import { listSessions, managesSessionsOf } from '../../people/session-list.js';
import { parseInput } from '../../platform/validation.js';
import { useScene } from '../frame/context.js';
import { screen } from '../frame/screen.js';
import { ActionButton, FoldedForm } from '../parts/forms.js';
import { Input, Select } from '../parts/inputs.js';
import { Empty, Facts, Panel, Table } from '../parts/panels.js';
import { Named, Time } from '../parts/text.js';
import { PERSON_ACTIONS, personView } from './person-frame.js';
import { userOf } from './role-change.js';
import { endSessionsAction, Sessions } from './sessions.js';

function Identities({ identities }: { readonly identities: readonly IdentityView[] }): VNode {
  const connections = [...useScene().visit.policy.connections.keys()];
  return (
    <Panel title="Linked sign-ins" lead="A sign-in is known by its connection and subject, never by its address.">
      <Table
        rows={identities}
        columns={[
          ['Connection', ({ connection }) => <Named name={connection} />],
          ['Subject', ({ subject }) => <code>{subject}</code>],
          ['Last used', ({ last_sign_in_at }) => <Time at={last_sign_in_at} />],
          [
            '',
            ({ connection }) => (
              <ActionButton action="unlink" carry={{ connection }}>
                Unlink
              </ActionButton>
            ),
          ],
        ]}
        empty={<Empty title="None yet">The first sign-in through a provider makes the link.</Empty>}
      />
      {connections.length > 0 && (
        <FoldedForm action="link" label="Link a sign-in after a conflict" submit="Link sign-in">
          <div class="fields">
            <Select name="connection" label="Connection" options={connections.map((id) => [id, id])} />
            <Input name="subject" label="Subject" hint="As the sign-in trace shows it." required />
          </div>
        </FoldedForm>
      )}
    </Panel>
  );
}

export const personSignIn = screen({
  path: '/users/:id/sign-in',
  needs: READ_PEOPLE,
  async view(visit) {
    const { db, caller, can } = visit;
    const user = await userOf(visit, visit.params.id);
    const password = can('users:manage') && (await hasPassword(db, user.id));
    return personView(
      visit,
      user,
      <>
        <Panel
          title="Credentials"
          buttons={
            <>
              {password && <ActionButton action="reset-password">Reset password</ActionButton>}
              {user.mfa_enabled && <ActionButton action="reset-mfa">Reset MFA</ActionButton>}
            </>
          }
        >
          <Facts
            of={{
              Password: password && 'Set',
              'Second factor': user.mfa_enabled ? 'Set up' : 'None here. Their provider may ask for its own',
            }}
          />
        </Panel>
        {can([...READ_PEOPLE, 'sso:manage']) && <Identities identities={await listIdentities(db, user.id)} />}
        {can(managesSessionsOf(user.id)) && <Sessions sessions={await listSessions(caller, user.id)} />}
      </>,
    );
  },
  actions: {
    ...PERSON_ACTIONS,
    'end-sessions': endSessionsAction<'/:id'>(({ params }) => params.id),
    'reset-mfa': {
      needs: 'users:manage',
      confirm: () => ({
        title: 'Reset their second factor?',
        body: 'Their authenticator app, passkeys and recovery codes stop working, and they set up a new factor at the next sign-in. Make sure that it is really them asking.',
        button: 'Reset MFA',
      }),
      async run({ caller, params }) {
        await resetMfa(caller, params.id);
        return 'Their second factor is reset.';
      },
    },
    'reset-password': {
      needs: 'users:manage',
      confirm: () => ({
        title: 'Reset their password?',
        body: 'They get a link with which to choose a new one.',
        button: 'Reset password',
      }),
      async run({ caller, params }) {
        const url = await resetPasswordAsAdmin(caller, params.id);
        if (url === null) return 'The link is on its way to them.';
        return { message: 'Pass this link on now: it is not shown again.', secrets: [['Reset link', url]] };
      },
    },
    link: {
      needs: 'sso:manage',
      confirm: (_visit, form) => ({
        title: 'Link this sign-in?',
        body: `Whoever is "${form.required('subject')}" at ${form.required('connection')} gets all of this person's access. It replaces their earlier link there.`,
        button: 'Link sign-in',
      }),
      async run({ caller, params }, form) {
        const { subject } = parseInput(identityLinkSchema, form.pick('subject'));
        await linkIdentity(caller, params.id, form.required('connection'), subject);
        return 'The sign-in is linked.';
      },
    },
    unlink: {
      needs: 'sso:manage',
      confirm: () => ({
        title: 'Unlink this sign-in?',
        body: 'The sessions that came through it end, and the groups that it claimed are forgotten.',
        button: 'Unlink',
      }),
      async run({ caller, params }, form) {
        await unlinkIdentity(caller, params.id, form.required('connection'));
        return 'The sign-in is unlinked.';
      },
    },
  },
});
