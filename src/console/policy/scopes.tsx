// The list of a tenant's scopes, which are the projects and environments that a role can be limited to.
import { LIST_SCOPES } from '../../changes/read-permissions.js';
import { parseInput } from '../../platform/validation.js';
import { createScope, listScopes, scopeSchema } from '../../tenants/policy/scopes.js';
import { screen } from '../frame/screen.js';
import { CollapsibleForm } from '../parts/forms.js';
import { Input, Select } from '../parts/inputs.js';
import { Empty, Pager, Panel, Table } from '../parts/panels.js';
import { ConfigFileBadge, humanize, Named } from '../parts/text.js';

export const scopes = screen({
  path: '/scopes',
  needs: LIST_SCOPES,
  async view({ db, query, can }) {
    const page = await listScopes(db, can, query.page());
    return {
      title: 'Scopes',
      lead: 'Projects and environments. A role given in one applies only there.',
      body: (
        <Panel>
          <Table
            rows={page.items}
            columns={[
              ['Scope', ({ id, name }) => <Named to={`/scopes/${id}`} name={name} />],
              ['Id', ({ id }) => <code>{id}</code>],
              ['Kind', ({ kind }) => humanize(kind)],
              ['', ({ source }) => source === 'file' && <ConfigFileBadge />],
            ]}
            empty={
              <Empty title="No scope yet">Add one to let someone deploy to staging but not to production, say.</Empty>
            }
          />
          <Pager page={page} />
          <CollapsibleForm action="create" label="Add a scope" open={page.total === 0} submit="Add scope">
            <div class="fields">
              <Input name="id" label="Id" placeholder="staging" required />
              <Input name="name" label="Name" placeholder="Optional" />
              <Select
                name="kind"
                label="Kind"
                options={[
                  ['project', 'Project'],
                  ['environment', 'Environment'],
                ]}
              />
            </div>
          </CollapsibleForm>
        </Panel>
      ),
    };
  },
  actions: {
    create: {
      needs: 'scopes:manage',
      async run({ caller }, form) {
        const { id, name } = await createScope(caller, parseInput(scopeSchema, form.pick('id', 'name', 'kind')));
        return { message: `${name} is added.`, to: `/scopes/${id}` };
      },
    },
  },
});
