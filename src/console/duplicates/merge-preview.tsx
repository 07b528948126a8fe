// The confirmation page for a merge. It previews the surviving user's roles, grants and accounts.
import type { VNode } from 'preact';
import type { MergeView } from '../../people/duplicates/merge.js';
import { Notice } from '../../ui/forms.js';
import type { Confirmation } from '../frame/screen.js';
import { Empty, Details, Panel, Table } from '../parts/panels.js';
import { nameOf, RoleBadge } from '../parts/roles.js';
import { code, Named, plural, Status, Time } from '../parts/text.js';
import { AccountList } from '../people/account-list.js';

/** Lists what the merged-away user has that is revoked instead of being moved to the surviving user. */
function revokedByMerge({ ends }: MergeView): string[] {
  return [
    ends.sessions > 0 && plural(ends.sessions, 'session'),
    ends.password && 'Their password',
    ends.second_factor && 'Their second factor',
    ends.override && 'Their override',
    'Any admin keys that they made',
  ].filter((each) => each !== false);
}

function until(expiry: string | null): VNode | null {
  return expiry === null ? null : (
    <>
      Ends <Time at={expiry} />
    </>
  );
}

function Result({ merge }: { readonly merge: MergeView }): VNode {
  const { merged, holdings, grants, accounts } = merge;
  return (
    <>
      <Panel title="The user who stays" lead="As the merge would leave them. Nothing is saved yet.">
        <Details
          of={{ Name: merge.name, Address: merge.email, Status: <Status of={merge.status} />, ID: code(merge.id) }}
        />
      </Panel>
      <Panel title="Their roles">
        <Table
          rows={holdings}
          columns={[
            ['Role', ({ role, scope }) => <RoleBadge role={role} scope={scope} />],
            ['Why', ({ because, expires_at }) => <Named quiet name={because} note={until(expires_at)} />],
          ]}
          empty={<Empty title="No access" />}
        />
      </Panel>
      {grants.length > 0 && (
        <Panel title="Their grants">
          <Table
            rows={grants}
            columns={[
              ['Resource', ({ resource_type, resource_id }) => code(`${resource_type}:${resource_id}`)],
              [
                'Allows',
                ({ permissions, scope, expires_at }) => (
                  <Named quiet name={permissions.join(', ') + (scope ? ` in ${scope}` : '')} note={until(expires_at)} />
                ),
              ],
            ]}
            empty={null}
          />
        </Panel>
      )}
      <Panel title="Their accounts">
        <AccountList accounts={accounts} preview />
      </Panel>
      <Panel title="The user who goes" lead="Their id leads to the user who stays from then on.">
        <Details
          of={{
            Name: merged.name,
            Address: merged.email,
            ID: code(merged.id),
            'What ends': revokedByMerge(merge).map((each) => <p>{each}</p>),
          }}
        />
      </Panel>
    </>
  );
}

export function askAboutMerge(merge: MergeView, viewerId: string): Confirmation {
  return {
    title: 'Merge these two users?',
    body: (
      <>
        <p>
          Whoever signs in through any of the accounts below is then {nameOf(merge)}, with all of this access. A merge
          cannot be undone.
        </p>
        {merge.status === 'deactivated' && <Notice tone="warning">The user who stays will be deactivated.</Notice>}
        {merge.merged.id === viewerId && (
          <Notice tone="warning">You are the user who goes, so you are signed out.</Notice>
        )}
      </>
    ),
    button: 'Merge users',
    evidence: <Result merge={merge} />,
  };
}
