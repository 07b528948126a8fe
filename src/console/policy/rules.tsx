// The list of rules, which give a role to users by group, e-mail domain or attribute, and the default role for users
// whom no rule matches.
import { READ_POLICY } from '../../changes/read-permissions.js';
import { currentGroupNames, rulesWithoutGroup } from '../../people/groups/rule-groups.js';
import { rules as ruleRows } from '../../store/tables/tenants.js';
import { deleteRule, getRule, listRules, toRule } from '../../tenants/policy/rules.js';
import { updateSettings } from '../../tenants/settings.js';
import { Notice } from '../../ui/forms.js';
import { screen, type PageContext } from '../frame/screen.js';
import { ActionButton, CollapsibleForm } from '../parts/forms.js';
import { Select } from '../parts/inputs.js';
import { Empty, Pager, Panel, Table } from '../parts/panels.js';
import { RoleBadge, roleName, roleOptions } from '../parts/roles.js';
import { Badge, ConfigFileBadge, Link, Muted, Named } from '../parts/text.js';
import { describeMatch } from '../people/access-path.js';
import { actionWithPreview } from './preview.js';
import { describeRule } from './rule-editor.js';

export const WHY_NO_GROUP =
  'No directory has the group and no sign-in claims it. It may be renamed, deleted or misspelt, or none of its members has signed in yet.';

export const RULES_WITHOUT_GROUP = '/rules?group=not-found';

/** The label for each reason why a rule no longer gives its role. */
const LAPSED_LABELS = {
  scope_removed: 'Gives nothing: its scope was removed',
  domain_removed: 'Gives nothing: its domain was removed',
  domain_unproved: 'Gives nothing until its domain is verified',
};

async function onePageOf({ db }: PageContext, ids: ReadonlySet<string>): ReturnType<typeof listRules> {
  const items = (await listRules(db, { limit: await db.count(ruleRows, {}) })).items.filter(({ id }) => ids.has(id));
  return { items, total: items.length, next_cursor: null };
}

export const rules = screen({
  path: '/rules',
  needs: READ_POLICY,
  async view(context) {
    const { db, policy, query, can } = context;
    const unmatched = new Set((await rulesWithoutGroup(db, policy.rules)).map(({ id }) => id));
    const onlyUnmatched = unmatched.size > 0 && query.text('group') === 'not-found';
    const page = onlyUnmatched ? await onePageOf(context, unmatched) : await listRules(db, query.page());
    const shown = page.items.map((rule) => toRule(rule.id, rule));
    const matches = new Map(shown.map(({ id, match }) => [id, describeMatch(match)]));
    const groupNames = await currentGroupNames(db, shown);
    const defaultIsInConfigFile = policy.tenant.file_settings.includes('default_role');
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
          {unmatched.size > 0 && (
            <Notice tone="warning">
              A rule marked "Group not found" matches nobody at present. {WHY_NO_GROUP}{' '}
              {onlyUnmatched ? (
                <Link to="/rules">Show all rules</Link>
              ) : (
                <Link to={RULES_WITHOUT_GROUP}>Show only those</Link>
              )}
            </Notice>
          )}
          <Panel>
            <Table
              rows={page.items}
              columns={[
                [
                  'When',
                  ({ id, lapsed }) => (
                    <span class="row">
                      <Named
                        name={matches.get(id)}
                        note={groupNames.has(id) && `Now called ${String(groupNames.get(id))}`}
                      />
                      {unmatched.has(id) && <Badge tone="warning">Group not found</Badge>}
                      {lapsed && <Badge tone="warning">{LAPSED_LABELS[lapsed]}</Badge>}
                    </span>
                  ),
                ],
                ['According to', ({ connection }) => connection ?? <Muted>Any provider</Muted>],
                ['Gives', ({ role, scope }) => <RoleBadge role={role} scope={scope} />],
                [
                  '',
                  ({ id, source }) =>
                    source === 'file' ? (
                      <ConfigFileBadge />
                    ) : (
                      <ActionButton action="delete" hiddenFields={{ id }}>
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
                {defaultIsInConfigFile && <ConfigFileBadge />}
              </>
            }
          >
            {!defaultIsInConfigFile && (
              <CollapsibleForm action="default" label="Change the default role" submit="Preview change">
                <Select
                  name="default_role"
                  label="Default role"
                  value={policy.defaultRole}
                  options={[['', 'None: refuse them'], ...roleOptions(context)]}
                />
              </CollapsibleForm>
            )}
          </Panel>
        </>
      ),
    };
  },
  actions: {
    delete: actionWithPreview({
      needs: 'roles:manage',
      title: 'Delete this rule?',
      button: 'Delete rule',
      summary: async (context, form) => describeRule(context, await getRule(context.db, form.required('id'))),
      apply: (caller, form) => deleteRule(caller, form.required('id')),
      done: 'The rule is deleted.',
    }),
    default: actionWithPreview({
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
