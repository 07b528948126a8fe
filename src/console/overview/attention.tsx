// Finds the warnings for the overview's "Needs attention" panel.
import type { UserCounts } from '../../people/users/user-counts.js';
import { directoriesWithOrphanedData } from '../../people/provisioning/orphaned-data.js';
import { listLeaversCredentials } from '../../people/users/offboarding.js';
import { rulesWithoutGroup } from '../../people/groups/rule-groups.js';
import { distinct, groupBy } from '../../platform/collections.js';
import { signInTraces } from '../../store/tables/sso.js';
import { connectionName, listConnections } from '../../tenants/connections/connections.js';
import { listDirectories } from '../../tenants/directories/directories.js';
import { listDirectoryRequests } from '../../tenants/directories/request-log.js';
import { samlStatus } from '../../tenants/saml/status.js';
import { describeSetupLink } from '../../tenants/setup-links/setup-link-view.js';
import { listSetupLinks } from '../../tenants/setup-links/setup-links.js';
import type { PageContext } from '../frame/screen.js';
import { nameOf, roleName } from '../parts/roles.js';
import type { Task } from '../parts/tasks.js';
import { count, fromNow, people, plural } from '../parts/text.js';
import { countDuplicates } from '../duplicates/duplicates.js';
import { userOf } from '../people/role-change.js';
import { RULES_WITHOUT_GROUP, WHY_NO_GROUP } from '../policy/rules.js';
import { awaitsConfirmation } from '../setup/links.js';
import { samlProblems } from '../sso/connection-facts.js';

const DAY = 24 * 3600 * 1000;
const SILENT_DAYS = 7;
const MAX_GROUPS_SHOWN = 3;
const [FEWEST_OWNERS, MOST_OWNERS] = [2, 3];

async function connectionWarnings({ db }: PageContext): Promise<Task[]> {
  const warnings: Task[] = [];
  for (const connection of await listConnections(db)) {
    const problems = connection.status === 'active' ? samlProblems(await samlStatus(db, connection)) : [];
    if (problems.length === 0) continue;
    const title = `The connection ${connectionName(connection.settings)} may stop working`;
    warnings.push({
      tone: 'danger',
      title,
      note: problems.join(' '),
      link: ['Open', `/sso/connections/${connection.id}`],
    });
  }
  return warnings;
}

async function directoryWarnings({ db }: PageContext): Promise<Task[]> {
  const warnings: Task[] = [];
  for (const { id, name, status } of await listDirectories(db)) {
    if (status !== 'active') continue;
    const link = ['See requests', `/directories/${id}`] as const;
    const [last] = (await listDirectoryRequests(db, id, { limit: 1 })).items;
    if (last?.problem) {
      const note = last.detail ?? `Its latest request was answered with ${last.status}.`;
      warnings.push({ tone: 'danger', title: `The directory ${name} is failing`, note, link });
    } else if (!last || Date.now() - Date.parse(last.time) > SILENT_DAYS * DAY) {
      const note = last ? `Its latest request was ${fromNow(Date.parse(last.time))}.` : 'It has never made a request.';
      warnings.push({ tone: 'warning', title: `The directory ${name} is silent`, note, link });
    }
  }
  return warnings;
}

async function refusedSignIns({ db }: PageContext): Promise<Task[]> {
  const refused = await db.count(signInTraces, {
    test: false,
    reason: { not: null },
    created_at: { gt: Date.now() - DAY },
  });
  if (refused === 0) return [];
  const title = `${plural(refused, 'sign-in')} refused in the last day`;
  return [
    { tone: 'warning', title, note: 'Each trace gives the cause and the fix.', link: ['See traces', '/sso/traces'] },
  ];
}

async function unconfirmedSetups({ db, policy }: PageContext): Promise<Task[]> {
  const open = (await listSetupLinks(db)).filter(({ status }) => status === 'open' || status === 'suspended');
  const links = await Promise.all(open.map((link) => describeSetupLink(db, policy, link)));
  return links.filter(awaitsConfirmation).map(({ id, name }) => ({
    tone: 'warning',
    title: `A set-up by ${name} waits for you`,
    note: 'It affects nobody until you confirm it.',
    link: ['Review', `/setup-links/${id}`],
  }));
}

async function orphanedDataWarnings({ db, policy }: PageContext): Promise<Task[]> {
  return (await directoriesWithOrphanedData(db, policy)).map((directory) => ({
    tone: 'warning',
    title: `The deleted directory ${directory} can still give roles`,
    note: 'Nobody keeps what it pushed up to date, so someone who leaves keeps their access.',
    link: ['Review', '/directories'],
  }));
}

export async function ssoWarnings(context: PageContext): Promise<Task[]> {
  const finders = [connectionWarnings, directoryWarnings, orphanedDataWarnings, refusedSignIns, unconfirmedSetups];
  return (await Promise.all(finders.map((find) => find(context)))).flat();
}

/** Warns of deactivated users who created a SCIM credential, app key or webhook secret that still works. */
export async function leaverWarnings(context: PageContext): Promise<Task[]> {
  const warnings: Task[] = [];
  for (const [id, secrets] of groupBy(await listLeaversCredentials(context), ({ user_id }) => user_id)) {
    const user = await userOf(context, id);
    const made = plural(secrets.length, 'secret that they made still works', 'secrets that they made still work');
    warnings.push({
      tone: 'danger',
      title: `${user.erased_at ? 'An erased user' : nameOf(user)} is deactivated, but ${made}`,
      note: 'They may have kept a copy.',
      link: ['Replace', `/users/${id}`],
    });
  }
  return warnings;
}

export async function duplicateWarnings({ db }: PageContext): Promise<Task[]> {
  const pairs = await countDuplicates(db);
  if (pairs === 0) return [];
  return [
    {
      tone: 'warning',
      title: `${plural(pairs, 'pair')} of suspected duplicates`,
      note: 'One person may have two users. Merge them, or say that they are two people.',
      link: ['See duplicates', '/users/duplicates'],
    },
  ];
}

export async function ruleWarnings({ db, policy }: PageContext): Promise<Task[]> {
  const rules = await rulesWithoutGroup(db, policy.rules);
  if (rules.length === 0) return [];
  const names = distinct(rules.flatMap(({ match }) => ('group' in match ? `"${match.group}"` : [])));
  const more = names.length > MAX_GROUPS_SHOWN ? ` and ${count(names.length - MAX_GROUPS_SHOWN)} more` : '';
  return [
    {
      tone: 'warning',
      title: `${plural(rules.length, 'rule names', 'rules name')} a group that is not found: ${names.slice(0, MAX_GROUPS_SHOWN).join(', ')}${more}`,
      note: WHY_NO_GROUP,
      link: ['See rules', RULES_WITHOUT_GROUP],
    },
  ];
}

export function roleCountWarnings({ policy }: PageContext, { owners, onDefaultRole }: UserCounts): Task[] {
  const roleCountWarning = (number: number, role: string): Pick<Task, 'tone' | 'title' | 'link'> => ({
    tone: 'warning',
    title: `${people(number)} ${number === 1 ? 'has' : 'have'} the role ${roleName(policy, role)}`,
    link: ['See who', `/users?role=${role}`],
  });
  const warnings: Task[] = [];
  if (owners < FEWEST_OWNERS)
    warnings.push({
      ...roleCountWarning(owners, policy.ownerRole),
      note: 'Keep at least two, so that one can leave or lose their phone.',
    });
  if (owners > MOST_OWNERS)
    warnings.push({
      ...roleCountWarning(owners, policy.ownerRole),
      note: 'It can do everything. Two or three are enough.',
    });
  if (onDefaultRole > 0 && policy.defaultRole !== null) {
    const { title, ...rest } = roleCountWarning(onDefaultRole, policy.defaultRole);
    warnings.push({
      ...rest,
      title: `${title} by default`,
      note: 'No rule matches them. Check that this is what you intend.',
    });
  }
  return warnings;
}
