// The panel that lists a directory's recent SCIM requests.
import type { VNode } from 'preact';
import { listDirectoryRequests } from '../../tenants/directories/request-log.js';
import type { PageContext } from '../frame/screen.js';
import { Empty, Pager, Panel, Table } from '../parts/panels.js';
import { Badge, Link, Named, Time } from '../parts/text.js';

export async function requestLog({ db, query, path }: PageContext, directoryId: string): Promise<VNode> {
  const problems = query.checked('problems');
  const page = await listDirectoryRequests(db, directoryId, { ...query.page(), limit: 10, problems });
  return (
    <Panel
      title="Requests"
      lead="No body and no secret is kept."
      buttons={
        <Link class="button small" to={problems ? path : `${path}?problems=only`}>
          {problems ? 'Show all' : 'Show only problems'}
        </Link>
      }
    >
      <Table
        rows={page.items}
        columns={[
          [
            'Request',
            ({ method, path, detail }) => <Named quiet name={<code>{`${method} ${path}`}</code>} note={detail} />,
          ],
          [
            'Answer',
            ({ status, problem }) => (
              <Badge tone={problem ? (status < 400 ? 'warning' : 'danger') : 'success'}>{status}</Badge>
            ),
          ],
          ['When', ({ time }) => <Time at={time} />],
        ]}
        empty={
          problems ? (
            <Empty title="No problems" />
          ) : (
            <Empty title="No request yet">Test the connection at your provider, then reload this page.</Empty>
          )
        }
      />
      <Pager page={page} />
    </Panel>
  );
}
