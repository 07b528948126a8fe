// The notice on the page of a user whom a SCIM directory has deactivated. If another directory still has them as
// active, it says so and offers to reactivate them.
import type { VNode } from 'preact';
import { listAccounts } from '../../people/users/account-view.js';
import { directoriesDisagree } from '../../people/users/status.js';
import type { UserView } from '../../people/users/user-view.js';
import { getUser } from '../../people/users/users.js';
import { distinct } from '../../platform/collections.js';
import { Notice } from '../../ui/forms.js';
import type { PageContext } from '../frame/screen.js';
import { ActionButton } from '../parts/forms.js';

export async function directoryDeactivationNotice(context: PageContext, user: UserView): Promise<VNode | null> {
  const { db, policy } = context;
  if (!user.deactivated_by.includes('directory')) return null;
  if (!(await directoriesDisagree(context, await getUser(db, user.id))))
    return <Notice tone="warning">The directory deactivated this person, and only the directory can undo that.</Notice>;
  const stillActiveIn = (await listAccounts(db, policy, user.id)).flatMap(({ directory, status, source_status }) =>
    directory !== null && status === 'active' && source_status === 'active' ? directory : [],
  );
  // If the user is also deactivated for another reason, the page's heading already has a Reactivate button.
  const isOnlyCause = user.deactivated_by.length === 1;
  return (
    <Notice tone="warning">
      <div class="row spread">
        <p>
          The directories disagree. One has deactivated this person, but they are still active in{' '}
          {distinct(stillActiveIn).join(' and ')}. Reactivate them only if they still work here.
        </p>
        {isOnlyCause && <ActionButton action="reactivate">Reactivate</ActionButton>}
      </div>
    </Notice>
  );
}
