import { READ_POLICY } from '../../changes/read-needs.js';
import { notFound } from '../../platform/errors.js';
import { deleteRule, listRules } from '../../tenants/rules.js';
import { updateSettings } from '../../tenants/settings.js';
import { screen } from '../frame/screen.js';
import { ActionButton, FoldedForm } from '../parts/forms.js';
import { Select } from '../parts/inputs.js';
import { Empty, Pager, Panel, Table } from '../parts/panels.js';
import { RoleBadge, roleName, roleOptions } from '../parts/roles.js';
import { FileOwned, Link, Muted, Named } from '../parts/text.js';
import { describeMatch } from '../people/access-path.js';
import { previewed } from './preview.js';
import { describeRule } from './rule-editor.js';

export const rules = screen({
  path: '/rules',
  needs: READ_POLICY,
  async view(visit) {
    const { db, policy, query, can } = visit;
    const page = await listRules(db, query.page());
    const matches = new Map(policy.rules.map(({ id, match }) => [id, describeMatch(match)]));
    const defaultIsFiled = policy.tenant.file_settings.includes('default_role');
    return {
      title: 'Rules',
      lead: 'A person holds the role of every rule that matches them, unless an admin has set an override.',
      buttons: can('roles:manage') && (
        <Link class="button primary" to="/rules/new/group">
          New rule
        </Link>
      ),
      body: (
        <>
          <Panel>
            <Table
              rows={page.items}
              columns={[
                ['When', ({ id }) => <Named name={matches.get(id)} />],
                ['According to', ({ connection }) => connection ?? <Muted>Any provider</Muted>],
                ['Gives', ({ role, scope }) => <RoleBadge role={role} scope={scope} />],
                [
                  '',
                  ({ id, source }) =>
                    source === 'file' ? (
                      <FileOwned />
                    ) : (
                      <ActionButton action="delete" carry={{ id }}>
                        Delete
                      </ActionButton>
                    ),
                ],
              ]}
              empty={
                <Empty title="No rule yet">
                  Map a group to a role, and access follows your provider with no more work.
                </Empty>
              }
            />
            <Pager page={page} />
          </Panel>
          <Panel
            title="When no rule matches"
            lead={policy.defaultRole === null ? 'They are refused at sign-in.' : 'They hold the default role.'}
            buttons={
              <>
                <RoleBadge role={policy.defaultRole} />
                {defaultIsFiled && <FileOwned />}
              </>
            }
          >
            {!defaultIsFiled && (
              <FoldedForm action="default" label="Change the default role" submit="Preview change">
                <Select
                  name="default_role"
                  label="Default role"
                  value={policy.defaultRole}
                  options={[['', 'None: refuse them'], ...roleOptions(visit)]}
                />
              </FoldedForm>
            )}
          </Panel>
        </>
      ),
    };
  },
  actions: {
    delete: previewed({
      needs: 'roles:manage',
      title: 'Delete this rule?',
      button: 'Delete rule',
      summary({ policy }, form) {
        const rule = policy.rules.find(({ id }) => id === form.text('id'));
        if (!rule) throw notFound('rule');
        return describeRule(rule);
      },
      apply: (caller, form) => deleteRule(caller, form.required('id')),
      done: 'The rule is deleted.',
    }),
    default: previewed({
      needs: 'roles:manage',
      title: 'Change the default role?',
      button: 'Change default role',
      summary({ policy }, form) {
        const role = form.text('default_role');
        return `People whom no rule matches will ${role ? `hold ${roleName(policy, role)}` : 'have no access'}.`;
      },
      apply: (caller, form) => updateSettings(caller, { default_role: form.text('default_role') ?? null }),
      done: 'The default role is changed.',
    }),
  },
});
