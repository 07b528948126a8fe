// The table of a user's accounts: what each directory and connection says about the user, and why each is linked.
import type { VNode } from 'preact';
import type { AccountView } from '../../people/users/account-view.js';
import { distinct } from '../../platform/collections.js';
import { ActionButton } from '../parts/forms.js';
import { Empty, Details, Table } from '../parts/panels.js';
import { Badge, code, humanize, Muted, Named, Status, Time } from '../parts/text.js';

const sourceOf = ({ directory, connection }: AccountView): string => directory ?? connection ?? '';

/** Such as "Directory okta, Connection sso". */
export function sourcesOf(accounts: readonly AccountView[]): string {
  return distinct(accounts.map((account) => `${humanize(account.type)} ${sourceOf(account)}`)).join(', ');
}

function Source({ account }: { readonly account: AccountView }): VNode {
  const { type, source_status: status } = account;
  return (
    <Named
      name={sourceOf(account)}
      note={
        <>
          {humanize(type)}{' '}
          {status === 'active' ? (
            <Badge tone="success">In service</Badge>
          ) : (
            <Badge tone="warning">{humanize(status)}</Badge>
          )}
        </>
      }
    />
  );
}

function AccountDetails({ account }: { readonly account: AccountView }): VNode {
  const { type, status, user_name, external_id, subject } = account;
  return (
    <Details
      of={{
        Subject: code(subject),
        'User name': code(user_name),
        'External ID': code(external_id),
        Status: type === 'directory' && <Status of={status} />,
      }}
    />
  );
}

function Reason({ account: { because, linked_at } }: { readonly account: AccountView }): VNode {
  return <Named quiet name={because} note={<Time at={linked_at} />} />;
}

interface AccountListProps {
  readonly accounts: readonly AccountView[];
  /** True in the preview of a merge, which leaves out the reasons, times and buttons. */
  readonly preview?: boolean;
}

export function AccountList({ accounts, preview = false }: AccountListProps): VNode {
  return (
    <Table
      rows={accounts}
      columns={[
        ['Source', (account) => <Source account={account} />],
        ['It says', (account) => <AccountDetails account={account} />],
        !preview && ['Why it is linked', (account) => <Reason account={account} />],
        !preview && [
          'Last heard from',
          ({ last_seen_at }) => (
            <Muted>
              <Time at={last_seen_at} />
            </Muted>
          ),
        ],
        !preview && [
          '',
          (account) =>
            account.type === 'connection' && (
              <ActionButton action="unlink" hiddenFields={{ connection: sourceOf(account) }}>
                Unlink
              </ActionButton>
            ),
        ],
      ]}
      empty={<Empty title="No account yet">A directory's push, or a sign-in through a provider, makes one.</Empty>}
    />
  );
}
