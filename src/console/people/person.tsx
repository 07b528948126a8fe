// The main page of one user: why they hold each role, their override (a role set by an admin, which replaces what rules
// give), profile, assignments (extra roles) and resource grants.
import type { VNode } from 'preact';
import { loadPerson } from '../../changes/facts.js';
import { READ_PEOPLE } from '../../changes/read-permissions.js';
import { listAccounts } from '../../people/users/account-view.js';
import { explainAccess, type Explanation } from '../../people/roles/explanation.js';
import { changeUser } from '../../people/roles/overrides.js';
import { describeUser, type UserView } from '../../people/users/user-view.js';
import { distinct } from '../../platform/collections.js';
import { useRenderState } from '../frame/context.js';
import { screen } from '../frame/screen.js';
import { ActionButton, ActionForm } from '../parts/forms.js';
import { Choices, Expiry, Input, Select } from '../parts/inputs.js';
import { Details, Panel } from '../parts/panels.js';
import { leastPrivilegedRole, RoleBadge, roleOptions, scopeOptions } from '../parts/roles.js';
import { Badge, fromNow, Link, Muted, Time } from '../parts/text.js';
import { AccessPaths } from './access-path.js';
import { sourcesOf } from './account-list.js';
import { ASSIGNMENT_AND_GRANT_ACTIONS, assignmentsAndGrants } from './assignments-and-grants.js';
import { deletedDirectoriesOf, OrphanedDataPanel, removeOrphanedDataAction } from '../directories/orphaned-data.js';
import { offboarding, rotateSecretAction } from './offboarding.js';
import { PERSON_ACTIONS, personView } from './person-frame.js';
import { setRole } from './role-change.js';

function Override({ user }: { readonly user: UserView }): VNode | null {
  const { context } = useRenderState();
  const { override } = user;
  const overrideOrInvite = override ?? user.invite;
  const options = roleOptions(context);
  const expiresAt = override?.expires_at;
  // The earlier override that applies again when this temporary one expires.
  const [earlierOverride] = override?.beneath ?? [];
  if (!context.can('users:manage')) return null;
  return (
    <Panel
      title="Override"
      lead="Replaces what rules give. It survives every sign-in and sync."
      buttons={override && <ActionButton action="clear-override">Clear override</ActionButton>}
    >
      {earlierOverride && (
        <p>
          When it expires, they go back to{' '}
          <RoleBadge role={earlierOverride.role} scope={earlierOverride.scopes?.join(', ')} />.
        </p>
      )}
      <ActionForm
        action="set-role"
        hiddenFields={{
          user: user.id,
          ...(expiresAt && { kept_expiry: expiresAt }),
          ...(overrideOrInvite?.scopes && { everywhere: 'unless ticked' }),
        }}
        submit="Set role"
      >
        <div class="fields">
          <Select
            name="role"
            label="Role"
            options={options}
            value={overrideOrInvite?.role ?? user.role ?? leastPrivilegedRole(context, options)}
          />
          {user.status !== 'invited' && (
            <Expiry first={expiresAt ? [['keep', `As it is: ${fromNow(Date.parse(expiresAt))}`]] : []} />
          )}
        </div>
        <Choices
          name="scopes"
          label="Only in these scopes"
          options={scopeOptions(context)}
          chosen={overrideOrInvite?.scopes}
        />
        <Input name="reason" label="Reason" placeholder="Optional" value={override?.reason} />
      </ActionForm>
    </Panel>
  );
}

function Groups({ groups }: Pick<Explanation, 'groups'>): VNode {
  const direct = distinct(groups.flatMap(({ name, path }) => (path ? [] : name)));
  const nested = new Map(groups.flatMap(({ name, path }) => (path ? [[JSON.stringify(path), { name, path }]] : [])));
  return (
    <>
      <p>{direct.join(', ') || 'None'}</p>
      {[...nested.values()].map(({ name, path }) => (
        <p>
          {name} <Muted>through {path.slice(0, -1).join(' → ')}</Muted>
        </p>
      ))}
    </>
  );
}

interface ProfileProps {
  readonly user: UserView;
  readonly explanation: Explanation;
  /** A link to the person's accounts, for a viewer who may see them. */
  readonly accounts?: VNode;
}

export function Profile({ user, explanation, accounts }: ProfileProps): VNode {
  const permissions = [...explanation.permissions, ...explanation.own_permissions.map((key) => `${key} (own)`)];
  return (
    <Panel title="Profile">
      <Details
        of={{
          Role: <RoleBadge role={user.role} />,
          Groups: <Groups groups={explanation.groups} />,
          Accounts: accounts,
          Directory: !accounts && user.directory,
          'External ID': !accounts && user.external_id && <code>{user.external_id}</code>,
          'Last sign-in': <Time at={user.last_sign_in_at} />,
          Added: <Time at={user.created_at} />,
          ID: <code>{user.id}</code>,
        }}
      />
      {permissions.length > 0 && (
        <details class="fold">
          <summary>Permissions held everywhere ({permissions.length})</summary>
          <div class="row">
            {permissions.map((key) => (
              <Badge>{key}</Badge>
            ))}
          </div>
        </details>
      )}
    </Panel>
  );
}

export const person = screen({
  path: '/users/:id',
  needs: READ_PEOPLE,
  async view(context) {
    const found = await loadPerson(context.db, context.params.id);
    const user = describeUser(context.policy, found);
    if (user.erased_at)
      return personView(
        context,
        user,
        <>
          {await offboarding(context, user)}
          <Profile user={user} explanation={explainAccess(context.policy, found)} />
        </>,
      );
    const sources = sourcesOf(await listAccounts(context.db, context.policy, user.id));
    return personView(
      context,
      user,
      <>
        {await offboarding(context, user)}
        <OrphanedDataPanel deleted={deletedDirectoriesOf(context.policy, found.facts)} />
        <AccessPaths person={found} title="Why this access" />
        <div class="columns">
          <Override user={user} />
          <Profile
            user={user}
            explanation={explainAccess(context.policy, found)}
            accounts={<Link to={`/users/${user.id}/accounts`}>{sources || 'None yet'}</Link>}
          />
        </div>
        {await assignmentsAndGrants(context)}
      </>,
    );
  },
  actions: {
    ...PERSON_ACTIONS,
    ...ASSIGNMENT_AND_GRANT_ACTIONS,
    // This action removes orphaned directory data. Its name is in released form URLs, so it cannot change.
    'remove-leftovers': removeOrphanedDataAction,
    rotate: rotateSecretAction,
    'set-role': setRole,
    'clear-override': {
      needs: 'users:manage',
      confirm: () => ({
        title: 'Clear the override?',
        body: 'Any override beneath it goes too. Rules and the default role decide again, at once. That may give more access, or none.',
        button: 'Clear override',
      }),
      async run({ caller, params }) {
        await changeUser(caller, params.id, { role: null });
        return { message: 'The override is cleared.', ...(params.id === caller.actor.id && { to: '/account' }) };
      },
    },
  },
});
