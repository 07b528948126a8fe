// Says when access rests on a directory that is gone, and offers to remove what it left.
import type { VNode } from 'preact';
import type { Facts } from '../../access/model.js';
import { directoryIdOf } from '../../access/origins.js';
import type { Policy } from '../../changes/policy.js';
import { hasRolesOrAttributes } from '../../people/provisioning/directory-accounts.js';
import { removeOrphanedData } from '../../people/provisioning/orphaned-data.js';
import { distinct } from '../../platform/collections.js';
import type { Action } from '../frame/screen.js';
import { ActionButton } from '../parts/forms.js';
import { Panel } from '../parts/panels.js';
import { people, plural } from '../parts/text.js';

export function deletedDirectoriesOf(policy: Policy, { accounts, memberships }: Facts): string[] {
  const sources = [...accounts.filter(hasRolesOrAttributes), ...memberships.map(({ group }) => group)];
  return distinct(
    sources
      .filter(({ directory }) => !policy.directories.has(directory))
      .map(({ directory }) => directoryIdOf(directory)),
  );
}

export function OrphanedDataPanel({ deleted }: { readonly deleted: readonly string[] }): VNode {
  return (
    <>
      {deleted.map((directory) => (
        <Panel
          title={`The directory ${directory} was deleted`}
          buttons={
            <ActionButton action="remove-leftovers" carry={{ directory }}>
              Remove what it left
            </ActionButton>
          }
        >
          <p>
            What it pushed still gives roles, and nobody keeps that up to date until another directory takes it over.
          </p>
        </Panel>
      ))}
    </>
  );
}

export const removeOrphanedDataAction: Action = {
  needs: 'sso:manage',
  confirm: (_visit, form) => ({
    title: `Remove what ${form.required('directory')} left?`,
    body: 'Its groups go, and so do the roles and attributes that it pushed. Everyone loses what those gave, at once.',
    button: 'Remove',
  }),
  async run({ caller }, form) {
    const { users, groups } = await removeOrphanedData(caller, form.required('directory'));
    return `Removed ${plural(groups, 'group')}, and what was pushed about ${people(users)}.`;
  },
};
