// Says that a directory has deactivated a person, and whether another directory disagrees.
import type { VNode } from 'preact';
import { listAccounts } from '../../people/users/account-view.js';
import { directoriesDisagree } from '../../people/users/status.js';
import type { UserView } from '../../people/users/user-view.js';
import { getUser } from '../../people/users/users.js';
import { distinct } from '../../platform/collections.js';
import { Notice } from '../../ui/forms.js';
import type { Visit } from '../frame/screen.js';
import { ActionButton } from '../parts/forms.js';

export async function directoryBlock(visit: Visit, user: UserView): Promise<VNode | null> {
  const { db, policy } = visit;
  if (!user.deactivated_by.includes('directory')) return null;
  if (!(await directoriesDisagree(visit, await getUser(db, user.id))))
    return <Notice tone="warning">The directory deactivated this person, and only the directory can undo that.</Notice>;
  const dissenting = (await listAccounts(db, policy, user.id)).flatMap(({ directory, status, source_status }) =>
    directory !== null && status === 'active' && source_status === 'active' ? directory : [],
  );
  // While another block stands, the page's heading has the button.
  const isOnlyBlock = user.deactivated_by.length === 1;
  return (
    <Notice tone="warning">
      <div class="row spread">
        <p>
          The directories disagree. One has deactivated this person, but they are still active in{' '}
          {distinct(dissenting).join(' and ')}. Reactivate them only if they still work here.
        </p>
        {isOnlyBlock && <ActionButton action="reactivate">Reactivate</ActionButton>}
      </div>
    </Notice>
  );
}
