// Suspected duplicates are two users who may be the same person. This file holds their list, the notice on a user's
// page, and the action that dismisses a pair as two different people.
import type { VNode } from 'preact';
import { READ_PEOPLE } from '../../changes/read-permissions.js';
import { dismissDuplicates, listDuplicates, type DuplicateView } from '../../people/duplicates/duplicate-view.js';
import { getUser } from '../../people/users/users.js';
import type { Reader } from '../../store/query/rows.js';
import { Notice } from '../../ui/forms.js';
import { useRenderState } from '../frame/context.js';
import { screen, type Action } from '../frame/screen.js';
import { ActionButton } from '../parts/forms.js';
import { Empty, Pager, Panel, Table } from '../parts/panels.js';
import { nameOf } from '../parts/roles.js';
import { code, count, Link, Muted, Named, Status, Time } from '../parts/text.js';

const NOTICES_SHOWN = 3;

type Suspect = DuplicateView['users'][number];

export async function countDuplicates(db: Reader): Promise<number> {
  return (await listDuplicates(db, { limit: 1 })).total;
}

const directoryPresence = ({ in_directory }: Suspect): string =>
  in_directory ? 'in a directory' : 'not in a directory';

function MergeOrDismiss({ user, other }: { readonly user: string; readonly other: string }): VNode | null {
  if (!useRenderState().context.can('users:manage')) return null;
  return (
    <>
      <Link class="button small" to={`/users/${user}/merge?with=${other}`}>
        Merge
      </Link>
      <ActionButton action="dismiss-duplicate" hiddenFields={{ user, other }}>
        These are two people
      </ActionButton>
    </>
  );
}

interface NoticesProps {
  readonly userId: string;
  readonly pairs: readonly DuplicateView[];
}

export function DuplicateNotices({ userId, pairs }: NoticesProps): VNode {
  const suspects = pairs.flatMap(({ users, evidence }) =>
    users.filter(({ id }) => id !== userId).map((other) => ({ other, evidence })),
  );
  return (
    <>
      {suspects.slice(0, NOTICES_SHOWN).map(({ other, evidence }) => (
        <Notice tone="warning">
          <div class="row spread">
            <p>
              Suspected duplicate: <Link to={`/users/${other.id}`}>{nameOf(other)}</Link>, who is{' '}
              {directoryPresence(other)}, may be the same person. Both have used {code(evidence.name)}.
            </p>
            <div class="row">
              <MergeOrDismiss user={userId} other={other.id} />
            </div>
          </div>
        </Notice>
      ))}
      {suspects.length > NOTICES_SHOWN && (
        <Notice tone="warning">
          This person has {count(suspects.length - NOTICES_SHOWN)} more.{' '}
          <Link to="/users/duplicates">See all suspected duplicates</Link>
        </Notice>
      )}
    </>
  );
}

export const dismissDuplicateAction: Action = {
  needs: 'users:manage',
  async confirm({ db }, form) {
    const [user, other] = [await getUser(db, form.required('user')), await getUser(db, form.required('other'))];
    const deactivatedTogether = user.deactivated_with === other.id || other.deactivated_with === user.id;
    return {
      title: 'Are these two people?',
      body: [
        `${nameOf(user)} and ${nameOf(other)} are no longer listed as suspected duplicates, and deactivating one no longer deactivates the other.`,
        deactivatedTogether ? 'The one who was deactivated with the other stays so until you reactivate them.' : '',
        'You can still merge them later.',
      ].join(' '),
      button: 'These are two people',
      harmless: true,
    };
  },
  async run({ caller }, form) {
    await dismissDuplicates(caller, form.required('user'), form.required('other'));
    return 'They are no longer suspected duplicates.';
  },
};

function SuspectName({ user }: { readonly user: Suspect | undefined }): VNode | null {
  if (!user) return null;
  return (
    <div class="lines">
      <Named to={`/users/${user.id}`} name={nameOf(user)} note={user.name && user.email} />
      <Muted>
        <Status of={user.status} />, {directoryPresence(user)}
      </Muted>
    </div>
  );
}

function Evidence({ pair: { evidence, found_at } }: { readonly pair: DuplicateView }): VNode {
  return (
    <div class="lines">
      <span>Both have used {code(evidence.name)}</span>
      <Muted>
        Found <Time at={found_at} />.
        {evidence.by_address_change && ' One took it by a change of address, so neither is deactivated with the other.'}
      </Muted>
    </div>
  );
}

export const duplicates = screen({
  path: '/users/duplicates',
  needs: READ_PEOPLE,
  async view({ db, query }) {
    const page = await listDuplicates(db, query.page());
    return {
      title: 'Suspected duplicates',
      lead: 'Users who share an address or a user name, on evidence too weak to link them. Until you decide, deactivating one also deactivates the other, unless a directory holds that one.',
      parent: ['People', '/users'],
      body: (
        <Panel>
          <Table
            rows={page.items}
            columns={[
              ['Older user', ({ users }) => <SuspectName user={users[0]} />],
              ['Newer user', ({ users }) => <SuspectName user={users[1]} />],
              ['Evidence', (pair) => <Evidence pair={pair} />],
              ['', ({ user_ids: [user = '', other = ''] }) => <MergeOrDismiss user={user} other={other} />],
            ]}
            empty={
              <Empty title="No suspected duplicates">To merge any two users, open the Accounts tab of either.</Empty>
            }
          />
          <Pager page={page} />
        </Panel>
      ),
    };
  },
  actions: { 'dismiss-duplicate': dismissDuplicateAction },
});
