// The console's home page: a set-up checklist, user counts, warnings and charts of recent activity.
import type { VNode } from 'preact';
import { READ_PEOPLE, READ_POLICY } from '../../changes/read-permissions.js';
import { countUsers } from '../../people/users/user-counts.js';
import { recentActivity } from '../../tenants/audit-log/activity.js';
import { listConnections } from '../../tenants/connections/connections.js';
import { listDirectories } from '../../tenants/directories/directories.js';
import { screen, type PageContext } from '../frame/screen.js';
import { Empty, Figures, Panel } from '../parts/panels.js';
import { Tasks, type Task } from '../parts/tasks.js';
import { Muted } from '../parts/text.js';
import { duplicateWarnings, leaverWarnings, roleCountWarnings, ruleWarnings, ssoWarnings } from './attention.js';
import { Chart } from './chart.js';

async function checklist({ db, policy }: PageContext): Promise<VNode | null> {
  const connections = (await listConnections(db)).filter(({ status }) => status === 'active');
  const step = (done: boolean, title: string, note: string, link: Task['link']): Task =>
    done ? { title, note, tone: 'success' } : { title, note, link };
  const steps = [
    step(connections.length > 0, 'Connect your identity provider', 'People then sign in with their work account.', [
      'Connect',
      '/sso/new',
    ]),
    step(
      connections.some(({ worked_at }) => worked_at !== null),
      'Try a test sign-in',
      'See what your provider sends, and which role it gives.',
      ['Test', '/sso'],
    ),
    step(policy.domains.size > 0, 'Verify your domain', 'The sign-in page then knows where to send your people.', [
      'Add domain',
      '/sso/domains',
    ]),
    step(policy.rules.length > 0, 'Map a group to a role', 'Access then follows your provider.', [
      'Add rule',
      '/rules',
    ]),
    step(
      (await listDirectories(db)).some(({ status }) => status === 'active'),
      'Connect your directory',
      'Leavers then lose access at once.',
      ['Add directory', '/directories/new'],
    ),
  ];
  const done = steps.filter(({ tone }) => tone).length;
  if (done === steps.length) return null;
  return (
    <Panel
      title="Get started"
      buttons={
        <Muted>
          {done} of {steps.length} done
        </Muted>
      }
    >
      <Tasks tasks={steps} />
    </Panel>
  );
}

async function charts({ db }: PageContext): Promise<VNode> {
  const days = await recentActivity(db, Date.now());
  return (
    <div class="columns">
      <Chart title="Sign-ins" days={days.map(({ day, signIns }) => [day, signIns])} />
      <Chart
        title="People added, changed or deactivated"
        days={days.map(({ day, provisioning }) => [day, provisioning])}
      />
    </div>
  );
}

export const overview = screen({
  path: '/',
  needs: [...READ_PEOPLE, 'sso:manage'],
  otherwise: '/account',
  async view(context) {
    const { caller, db, policy, can } = context;
    const userCounts = can(READ_PEOPLE) && (await countUsers(caller, db, policy));
    const warnings = [
      ...(can(READ_PEOPLE) ? await leaverWarnings(context) : []),
      ...(can('sso:manage') ? await ssoWarnings(context) : []),
      ...(can(READ_POLICY) ? await ruleWarnings(context) : []),
      ...(can(READ_PEOPLE) ? await duplicateWarnings(context) : []),
      ...(userCounts ? roleCountWarnings(context, userCounts) : []),
    ];
    return {
      title: 'Overview',
      body: (
        <>
          {can('sso:manage') && (await checklist(context))}
          {userCounts && (
            <Figures
              of={{
                'Active people': userCounts.active,
                'Pending invites': userCounts.invited,
                Deactivated: userCounts.deactivated,
                Owners: userCounts.owners,
              }}
            />
          )}
          <Panel title="Needs attention">
            {warnings.length === 0 ? <Empty title="Nothing needs your attention" /> : <Tasks tasks={warnings} />}
          </Panel>
          {can('audit:read') && (await charts(context))}
        </>
      ),
    };
  },
});
