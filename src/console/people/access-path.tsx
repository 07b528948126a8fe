// The "Why this access" panel. It draws each of a user's roles as the steps that lead to it, such as directory, group,
// rule and role. A `Holding` is one role that the user holds, with its source.
import type { ComponentChildren, VNode } from 'preact';
import { fold } from '../../access/fold.js';
import type { Holding, Origin, RuleMatch } from '../../access/model.js';
import { hiddenByOverride, resolveAccess } from '../../access/resolve.js';
import type { Person } from '../../changes/facts.js';
import type { Policy } from '../../changes/policy.js';
import { describeOrigin } from '../../people/roles/explanation.js';
import { useRenderState } from '../frame/context.js';
import { Empty, Panel } from '../parts/panels.js';
import { roleName } from '../parts/roles.js';
import { Muted, Time } from '../parts/text.js';

type Step = readonly [kind: string, value: ComponentChildren, note?: ComponentChildren];

export function describeMatch(match: RuleMatch): string {
  if ('group' in match) return `In the group ${match.group}`;
  return 'domain' in match ? `Address on ${match.domain}` : `${match.attribute} is ${match.equals}`;
}

function originSteps(policy: Policy, origin: Origin): Step[] {
  const { connection, directory, directory_status: status } = describeOrigin(policy, origin);
  if (directory !== null) return [['Directory', directory, status !== 'active' && `Now ${String(status)}`]];
  return connection === null ? [] : [['Provider', connection]];
}

/** The steps for a nested group. Nesting can be deep, so the groups between the first and the last share one line. */
function nestingSteps(group: string, [first, ...between]: readonly string[]): Step[] {
  return [
    ['Group', first],
    ['Inside the group', group, between.length > 0 && `Through ${between.join(' → ')}`],
  ];
}

/** The step for a rule. If the rule names its group by id, this shows the group's name, with the id as a note. */
function ruleStep(match: RuleMatch, matched: string): Step {
  if (!('group' in match) || fold(match.group) === fold(matched)) return ['Rule', describeMatch(match)];
  return ['Rule', describeMatch({ group: matched }), `As ${match.group}`];
}

function stepsTo(policy: Policy, { source }: Holding): Step[] {
  switch (source.type) {
    case 'override':
      return [
        ['Set by', source.override.author.label, <Time at={source.override.created_at} />],
        ['Override', source.override.reason ?? 'No reason given'],
      ];
    case 'assignment':
      return [
        ['Assigned by', source.assignment.author.label, <Time at={source.assignment.created_at} />],
        ['Assignment', 'On top of other roles'],
      ];
    case 'default':
      return [
        ['Rules', 'None matches'],
        ['Fallback', 'The default role'],
      ];
    case 'role_attribute':
      return [...originSteps(policy, source.origin), ['Role attribute', 'Names this role']];
    case 'rule': {
      const { match } = source.rule;
      const kind = 'group' in match ? 'Group' : 'domain' in match ? 'Verified domain' : 'Attribute';
      const { matched, through } = source;
      const found: Step[] = through.length === 0 ? [[kind, matched]] : nestingSteps(matched, through);
      return [...originSteps(policy, source.origin), ...found, ruleStep(match, matched)];
    }
  }
}

/** The steps to one role. `masked` greys out a role that the user would hold if an admin's override were cleared. */
function Path({ holding, masked }: { readonly holding: Holding; readonly masked?: boolean }): VNode {
  const { policy } = useRenderState().context;
  const { role, scope, expiresAt } = holding;
  const end: Step = [
    scope === null ? 'Role' : `Role in ${scope}`,
    roleName(policy, role),
    expiresAt !== null && (
      <>
        Ends <Time at={expiresAt} />
      </>
    ),
  ];
  return (
    <ol class={masked ? 'path masked' : 'path'}>
      {[...stepsTo(policy, holding), end].map(([kind, value, note]) => (
        <li>
          <span>{kind}</span>
          <strong>{value}</strong>
          {note && <Muted>{note}</Muted>}
        </li>
      ))}
    </ol>
  );
}

const WHY_NONE = {
  invited: 'They get their role when they accept the invite.',
  deactivated: 'Someone who is deactivated holds nothing.',
  active: 'No rule, override or default gives a role.',
};

export function AccessPaths({
  person: { user, facts },
  title,
}: {
  readonly person: Person;
  readonly title: string;
}): VNode {
  const { policy } = useRenderState().context;
  const now = Date.now();
  const { holdings } = resolveAccess(policy, facts, now);
  const masked = facts.active ? hiddenByOverride(policy, facts, now) : [];
  return (
    <Panel title={title} lead="Worked out afresh at every check, so it is never stale.">
      {holdings.length === 0 ? (
        <Empty title="No access">{WHY_NONE[user.status]}</Empty>
      ) : (
        <div class="stack">
          {holdings.map((holding) => (
            <Path holding={holding} />
          ))}
        </div>
      )}
      {masked.length > 0 && (
        <div class="stack tight">
          <p class="hint">Set aside by the override, and back if it is cleared:</p>
          {masked.map((holding) => (
            <Path holding={holding} masked />
          ))}
        </div>
      )}
    </Panel>
  );
}
