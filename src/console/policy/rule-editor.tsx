// The form for a new rule, which gives a role to the users who match a group, an e-mail domain or an attribute.
import type { VNode } from 'preact';
import type { Rule } from '../../access/model.js';
import { currentGroupNames } from '../../people/groups/rule-groups.js';
import { notFound } from '../../platform/errors.js';
import { parseInput } from '../../platform/validation.js';
import { pageKnownGroups } from '../../store/listings/groups.js';
import { createRule, ruleSchema, toRule, type RuleInput } from '../../tenants/policy/rules.js';
import type { Fields } from '../frame/fields.js';
import { screen, type PageContext } from '../frame/screen.js';
import { ActionForm } from '../parts/forms.js';
import { Input, Select, type Option } from '../parts/inputs.js';
import { Panel, Tabs } from '../parts/panels.js';
import { leastPrivilegedRole, RoleBadge, roleOptions, scopeOptions } from '../parts/roles.js';
import { plural } from '../parts/text.js';
import { describeMatch } from '../people/access-path.js';
import { actionWithPreview } from './preview.js';

const MAX_GROUP_SUGGESTIONS = 1000;

export async function describeRule({ db }: PageContext, rule: Rule): Promise<VNode> {
  const { id, match, role, scope, connection } = rule;
  const groupName = (await currentGroupNames(db, [rule])).get(id);
  return (
    <>
      <strong>{describeMatch(match)}</strong>
      {groupName !== undefined && ` (${groupName})`}
      {connection !== null && `, according to ${connection},`} gives <RoleBadge role={role} scope={scope} />
    </>
  );
}

async function matchFields({ params, db, policy, query }: PageContext<'/:kind'>): Promise<VNode> {
  switch (params.kind) {
    case 'group': {
      const seen = (await pageKnownGroups(db, '', { limit: MAX_GROUP_SUGGESTIONS })).items.map(({ name }) => name);
      const advice =
        seen.length === 0
          ? 'No group has been seen yet. Type its name as your provider sends it.'
          : `Choose from the ${plural(seen.length, 'group')} seen so far, or type another.`;
      const hint = `${advice} A pushed group's ID or external ID will do too: it outlasts a rename, and tells groups of one name apart.`;
      return <Input name="group" label="Group" value={query.text('group')} suggestions={seen} hint={hint} required />;
    }
    case 'domain':
      return (
        <Input
          name="domain"
          label="Domain"
          suggestions={[...policy.domains]}
          hint="Only a verified address matches."
          required
        />
      );
    case 'attribute':
      return (
        <div class="fields">
          <Input name="attribute" label="Attribute" placeholder="department" required />
          <Input name="equals" label="Equals" placeholder="Legal" required />
        </div>
      );
    default:
      throw notFound('kind of rule');
  }
}

function readRule(form: Fields): RuleInput {
  return parseInput(ruleSchema, form.pick('group', 'domain', 'attribute', 'equals', 'role', 'scope', 'connection'));
}

export const newRule = screen({
  path: '/rules/new/:kind',
  needs: 'roles:manage',
  async view(context) {
    const roles = roleOptions(context);
    const connections = [...context.policy.connections.keys()].map((id): Option => [id, id]);
    return {
      title: 'New rule',
      lead: 'You see who gains and who loses before anything is saved.',
      parent: ['Rules', '/rules'],
      narrow: true,
      body: (
        <>
          <Tabs tabs={['group', 'domain', 'attribute'].map((kind) => [`By ${kind}`, `/rules/new/${kind}`])} />
          <Panel>
            <ActionForm action="create" submit="Preview rule">
              {await matchFields(context)}
              <div class="fields">
                <Select
                  name="role"
                  label="Gives the role"
                  options={roles}
                  value={leastPrivilegedRole(context, roles)}
                />
                <Select name="scope" label="Where" options={[['', 'Everywhere'], ...scopeOptions(context)]} />
                <Select name="connection" label="According to" options={[['', 'Any provider'], ...connections]} />
              </div>
            </ActionForm>
          </Panel>
        </>
      ),
    };
  },
  actions: {
    create: actionWithPreview({
      needs: 'roles:manage',
      title: 'Save this rule?',
      button: 'Save rule',
      harmless: true,
      summary: (context, form) => describeRule(context, toRule('', readRule(form))),
      apply: (caller, form) => createRule(caller, readRule(form)),
      done: { message: 'The rule is saved, and counts from now.', to: '/rules' },
    }),
  },
});
