// The menu and the form action that change a user's role, used in the list of users and on a user's page. The change
// sets an override: a role chosen by an admin, which replaces what rules give.
import type { VNode } from 'preact';
import type { ScopedRole } from '../../access/model.js';
import { loadPerson } from '../../changes/facts.js';
import type { Policy } from '../../changes/policy.js';
import {
  asIfActive,
  describeChangedUser,
  isScopable,
  rankOf,
  scopesOfDemotion,
  type ChangedUserView,
} from '../../people/roles/demotion.js';
import { changeUser, userChangesSchema } from '../../people/roles/overrides.js';
import { describeUser, currentOrInvitedRoles, type UserView } from '../../people/users/user-view.js';
import { parseInput } from '../../platform/validation.js';
import type { Fields } from '../frame/fields.js';
import type { Action, Confirmation, Flash, PageContext } from '../frame/screen.js';
import { ActionForm } from '../parts/forms.js';
import { Checkbox, type Option } from '../parts/inputs.js';
import { nameOf, RoleBadge, roleName } from '../parts/roles.js';

export async function userOf({ db, policy }: PageContext, id: string): Promise<UserView> {
  return describeUser(policy, await loadPerson(db, id));
}

interface RoleChooserProps {
  readonly whose: string;
  readonly role: string | null;
  readonly options: readonly Option[];
  readonly hiddenFields: Readonly<Record<string, string>>;
}

/**
 * A menu that changes a user's role. If the admin could not give the user's current role, they may not take it away
 * either, so it is shown as a plain badge.
 */
export function RoleChooser({ whose, role, options, hiddenFields }: RoleChooserProps): VNode {
  if (role !== null && !options.some(([id]) => id === role)) return <RoleBadge role={role} />;
  return (
    <details class="menu role-menu">
      <summary>
        <span class="visually-hidden">Change the role of {whose}: </span>
        <RoleBadge role={role} />
      </summary>
      <div class="menu-list">
        <ActionForm action="set-role" hiddenFields={hiddenFields}>
          {options.map(([id, name]) => (
            <button name="role" value={id} aria-current={id === role ? 'true' : undefined} disabled={id === role}>
              {name}
            </button>
          ))}
        </ActionForm>
      </div>
    </details>
  );
}

const scopedRoleName = (policy: Policy, { role, scope }: ScopedRole): string =>
  roleName(policy, role) + (scope === null ? '' : ` in ${scope}`);

/**
 * The scopes that the form chose: a list, null for the whole tenant, or undefined if the form did not say. No ticked
 * scope means the whole tenant only if the hidden field `everywhere` is present. Two forms send it: the form for an
 * override that already has scopes, and the confirmation for a role that cannot be limited to scopes.
 */
function chosenScopes(form: Fields): readonly string[] | null | undefined {
  const scopes = form.all('scopes');
  if (scopes.length > 0) return scopes;
  return form.text('everywhere') === undefined ? undefined : null;
}

/**
 * The confirmation for a role change that demotes, gives the owner role, or replaces an override that has scopes or an
 * expiry. Null for an ordinary promotion, which needs none.
 */
async function askAboutRole({ db, policy, caller }: PageContext, form: Fields): Promise<Confirmation | null> {
  const person = await loadPerson(db, form.required('user'));
  const user = describeUser(policy, person);
  const role = form.required('role');
  // If the form chose no scopes, a demotion is limited to the scopes in which the user had the higher role.
  const demotionScopes =
    chosenScopes(form) === undefined ? scopesOfDemotion(policy, person, { role }, Date.now()) : null;
  const becomesTenantWide = demotionScopes !== null && !isScopable(policy, role);
  const holdsHigherRole = currentOrInvitedRoles(policy, asIfActive(person), Date.now()).some(
    (held) => rankOf(policy, held.role) < rankOf(policy, role),
  );
  const demotes = holdsHigherRole || (form.all('scopes').length > 0 && user.role !== null);
  const assignments = person.facts.assignments.filter(({ expires_at }) => (expires_at ?? Infinity) > Date.now());
  const warning = [
    role === policy.ownerRole && 'This role can do everything, including change your own access.',
    demotes && `${user.id === caller.actor.id ? 'You lose' : 'They lose'} access at once, in every app.`,
    demotionScopes &&
      (becomesTenantWide
        ? `This role cannot be limited to ${demotionScopes.join(', ')}, so it opens every scope.`
        : `It applies only in ${demotionScopes.join(', ')}.`),
    Boolean(user.override?.scopes ?? user.override?.expires_at) && 'It replaces their limited override.',
  ].filter(Boolean);
  if (warning.length === 0) return null;
  return {
    title: `Change the role of ${nameOf(user)} to ${roleName(policy, role)}?`,
    body: (
      <>
        <p>{warning.join(' ')}</p>
        {becomesTenantWide && <input type="hidden" name="everywhere" value="yes" />}
        {demotes && assignments.length > 0 && (
          <Checkbox
            name="replace_assignments"
            label="Also end their extra roles"
            hint={`Otherwise they keep: ${assignments.map((each) => scopedRoleName(policy, each)).join(', ')}.`}
          />
        )}
      </>
    ),
    button: 'Change role',
  };
}

/**
 * The message shown after the change. It warns of any roles and grants that still give the user more than the new role.
 */
function resultMessage(policy: Policy, user: ChangedUserView, role: string): Flash {
  const scopes = (user.override ?? user.invite)?.scopes ?? null;
  const given = scopedRoleName(policy, { role, scope: scopes && scopes.join(', ') });
  const details = [
    ...user.still_held.holdings.map((held) => `The role ${scopedRoleName(policy, held)}`),
    ...user.still_held.grants.map((grant) => `A grant on ${grant.resource_type}:${grant.resource_id}`),
  ];
  if (details.length > 0)
    return { tone: 'warning', message: `${nameOf(user)} is set to ${given}, but still has more:`, details };
  if (user.status === 'active') return { message: `${nameOf(user)} now has the role ${given}.` };
  return { message: `${nameOf(user)} will have the role ${given} once they are active.` };
}

export const setRole: Action = {
  needs: 'users:manage',
  confirm: askAboutRole,
  async run({ caller, policy }, form) {
    const id = form.required('user');
    const keepsExpiry = form.text('expires_at') === 'keep';
    const changes = parseInput(userChangesSchema, {
      ...form.pick('role', 'reason'),
      scopes: chosenScopes(form),
      expires_at: keepsExpiry ? form.required('kept_expiry') : form.expiry(),
      replace_assignments: form.checked('replace_assignments'),
    });
    const user = describeChangedUser(policy, asIfActive(await changeUser(caller, id, changes)));
    const report = resultMessage(policy, user, form.required('role'));
    // An admin who changed their own role may have lost access to this page, so they are sent to their account page.
    return id === caller.actor.id ? { ...report, to: '/account' } : report;
  },
};
