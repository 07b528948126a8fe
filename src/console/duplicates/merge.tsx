// The page that merges two users who are the same person. The admin finds the second user, chooses which of the two is
// kept (the survivor), and confirms a preview of the result.
import type { VNode } from 'preact';
import { listAccounts } from '../../people/users/account-view.js';
import { mergeUser, previewMerge } from '../../people/duplicates/merge.js';
import { describeUser, listPeople, userFilterSchema, type UserView } from '../../people/users/user-view.js';
import { survivorOf } from '../../people/users/users.js';
import { conflict, invalid } from '../../platform/errors.js';
import { parseInput } from '../../platform/validation.js';
import type { Fields } from '../frame/fields.js';
import { screen, type PageContext } from '../frame/screen.js';
import { ActionForm, Filters } from '../parts/forms.js';
import { Choices, Input } from '../parts/inputs.js';
import { Empty, Details, Pager, Panel, Table } from '../parts/panels.js';
import { nameOf, PersonName, RoleBadge } from '../parts/roles.js';
import { code, Link, Muted, Status, Time } from '../parts/text.js';
import { sourcesOf } from '../people/account-list.js';
import { askAboutMerge } from './merge-preview.js';
import { userOf } from '../people/role-change.js';

async function findOther({ db, policy, query, path }: PageContext, user: UserView): Promise<VNode> {
  const page = await listPeople(db, policy, parseInput(userFilterSchema, query.pick('search')), query.page());
  return (
    <Panel title="Find the other user">
      <Filters>
        <Input name="search" type="search" label="Search" placeholder="Name or address" />
      </Filters>
      <Table
        rows={page.items.map((person) => describeUser(policy, person))}
        columns={[
          ['Person', (other) => <PersonName user={other} />],
          ['Status', ({ status }) => <Status of={status} />],
          ['Directory', ({ directory }) => directory ?? <Muted>None</Muted>],
          ['Last sign-in', ({ last_sign_in_at }) => <Time at={last_sign_in_at} />],
          [
            '',
            (other) =>
              other.id === user.id ? (
                <Muted>This user</Muted>
              ) : (
                <Link class="button small" to={`${path}?with=${other.id}`}>
                  Choose<span class="visually-hidden"> {nameOf(other)}</span>
                </Link>
              ),
          ],
        ]}
        empty={<Empty title="Nobody matches">Try part of a name or an address.</Empty>}
      />
      <Pager page={page} />
    </Panel>
  );
}

async function summary({ db, policy }: PageContext, title: string, user: UserView): Promise<VNode> {
  return (
    <Panel title={title}>
      <Details
        of={{
          Person: <PersonName user={user} />,
          Status: <Status of={user.status} />,
          Role: <RoleBadge role={user.role} />,
          Accounts: sourcesOf(await listAccounts(db, policy, user.id)) || 'None',
          'Last sign-in': <Time at={user.last_sign_in_at} />,
          Added: <Time at={user.created_at} />,
          ID: code(user.id),
        }}
      />
    </Panel>
  );
}

async function chooseSurvivor(context: PageContext, pair: readonly [UserView, UserView]): Promise<VNode> {
  // User ids sort by creation time. The two users often have the same name, so the page labels them older and newer.
  const [older, newer] = pair[0].id < pair[1].id ? pair : [pair[1], pair[0]];
  return (
    <>
      <div class="columns">
        {await summary(context, 'The older user', older)}
        {await summary(context, 'The newer user', newer)}
      </div>
      <Panel>
        <ActionForm action="merge" hiddenFields={{ older: older.id, newer: newer.id }} submit="Preview merge">
          <Choices
            single
            name="stays"
            label="Who stays"
            hint="Keep the one whose id your apps already hold data under. The other's accounts, extra roles and grants move to them."
            chosen={[older.id]}
            options={[
              [older.id, 'The older user', nameOf(older)],
              [newer.id, 'The newer user', nameOf(newer)],
            ]}
          />
        </ActionForm>
      </Panel>
    </>
  );
}

/**
 * Reads the two user ids from the form. It refuses if either user has been merged since the form was opened, because
 * that id now leads to someone whom the preview never showed.
 */
async function readPair({ db }: PageContext, form: Fields): Promise<[goes: string, stays: string]> {
  const [older, newer, stays] = [form.required('older'), form.required('newer'), form.required('stays')];
  if (older === newer || ![older, newer].includes(stays)) throw invalid('Choose one of two different users.', 'stays');
  for (const id of [older, newer]) {
    if ((await survivorOf(db, id)) !== id)
      throw conflict('already_merged', 'One of the two users has been merged since this page was opened.');
  }
  return [stays === older ? newer : older, stays];
}

export const merge = screen({
  path: '/users/:id/merge',
  needs: 'users:manage',
  async view(context) {
    const user = await userOf(context, context.params.id);
    const requestedId = context.query.text('with');
    const otherId = requestedId === undefined ? user.id : await survivorOf(context.db, requestedId);
    return {
      title: 'Merge two users',
      lead: `For when ${nameOf(user)} has a second user. You see the result before anything is saved.`,
      parent: [nameOf(user), `/users/${user.id}`],
      body: await (otherId === user.id
        ? findOther(context, user)
        : chooseSurvivor(context, [user, await userOf(context, otherId)])),
    };
  },
  actions: {
    merge: {
      needs: 'users:manage',
      confirm: async (context, form) =>
        askAboutMerge(await previewMerge(context.caller, ...(await readPair(context, form))), context.caller.actor.id),
      async run(context, form) {
        const { id } = await mergeUser(context.caller, ...(await readPair(context, form)));
        return { message: 'The two users are merged.', to: `/users/${id}` };
      },
    },
  },
});
