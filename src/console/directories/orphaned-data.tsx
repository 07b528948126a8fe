// Warns that data pushed by a deleted directory still gives roles, and offers to remove that orphaned data. Its form
// action is named `remove-leftovers`, which is in released URLs and cannot change.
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

/** The ids of the deleted directories from which this user still has groups, roles or attributes. */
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
            <ActionButton action="remove-leftovers" hiddenFields={{ directory }}>
              Remove orphaned data
            </ActionButton>
          }
        >
          <p>
            The data that it pushed still gives roles, and is not kept up to date until another directory takes it over.
          </p>
        </Panel>
      ))}
    </>
  );
}

export const removeOrphanedDataAction: Action = {
  needs: 'sso:manage',
  confirm: (_context, form) => ({
    title: `Remove the orphaned data of ${form.required('directory')}?`,
    body: 'Its groups are deleted, and so are the roles and attributes that it pushed. Everyone loses what those gave, at once.',
    button: 'Remove',
  }),
  async run({ caller }, form) {
    const { users, groups } = await removeOrphanedData(caller, form.required('directory'));
    return `Removed ${plural(groups, 'group')}, and what was pushed about ${people(users)}.`;
  },
};
