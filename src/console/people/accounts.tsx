// The Accounts tab of a user's page. An account is one directory's or one connection's record of the user. Here an
// admin can link an SSO identity to the user, or unlink it.
import { READ_PEOPLE } from '../../changes/read-permissions.js';
import { listAccounts } from '../../people/users/account-view.js';
import { identityLinkSchema, linkIdentity, listIdentities, unlinkIdentity } from '../../people/linking/identities.js';
import { parseInput } from '../../platform/validation.js';
import { screen } from '../frame/screen.js';
import { CollapsibleForm } from '../parts/forms.js';
import { Input, Select } from '../parts/inputs.js';
import { Panel } from '../parts/panels.js';
import { Link } from '../parts/text.js';
import { AccountList } from './account-list.js';
import { PERSON_ACTIONS, personView } from './person-frame.js';
import { userOf } from './role-change.js';

export const personAccounts = screen({
  path: '/users/:id/accounts',
  needs: READ_PEOPLE,
  async view(context) {
    const { db, policy, can } = context;
    const user = await userOf(context, context.params.id);
    const connections = [...policy.connections.keys()];
    return personView(
      context,
      user,
      <Panel
        title="Accounts"
        lead="Each is one directory's or one connection's record of this person."
        buttons={
          can('users:manage') && (
            <Link class="button small" to={`/users/${user.id}/merge`}>
              Merge with another user
            </Link>
          )
        }
      >
        <AccountList accounts={await listAccounts(db, policy, user.id)} />
        {connections.length > 0 && (
          <CollapsibleForm action="link" label="Link a sign-in after a conflict" submit="Link sign-in">
            <div class="fields">
              <Select name="connection" label="Connection" options={connections.map((id) => [id, id])} />
              <Input name="subject" label="Subject" hint="As the sign-in trace shows it." required />
            </div>
          </CollapsibleForm>
        )}
      </Panel>,
    );
  },
  actions: {
    ...PERSON_ACTIONS,
    link: {
      needs: 'sso:manage',
      confirm: (_context, form) => ({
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
      async confirm({ db, params }, form) {
        const connection = form.required('connection');
        const links = (await listIdentities(db, params.id)).filter((link) => link.connection === connection);
        const others = links.length > 1 ? ` All ${links.length} of their accounts at ${connection} are unlinked.` : '';
        return {
          title: 'Unlink this sign-in?',
          body: `The sessions that came through it end, and the groups that it claimed are forgotten.${others}`,
          button: 'Unlink',
        };
      },
      async run({ caller, params }, form) {
        await unlinkIdentity(caller, params.id, form.required('connection'));
        return 'The sign-in is unlinked.';
      },
    },
  },
});
