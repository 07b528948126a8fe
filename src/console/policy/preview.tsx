// Previews a change of policy with a dry run, and saves it only after the admin has seen who gains and loses access.
import type { VNode } from 'preact';
import type { Caller } from '../../changes/change.js';
import { previewChange, type Preview } from '../../people/roles/policy-preview.js';
import { distinct } from '../../platform/collections.js';
import type { Fields } from '../frame/fields.js';
import type { Action, Guard, Outcome, PageContext } from '../frame/screen.js';
import { Empty, Panel, Table } from '../parts/panels.js';
import { PersonName, RoleBadges } from '../parts/roles.js';
import { count, Muted, people, plural } from '../parts/text.js';

const MAX_PEOPLE_SHOWN = 50;
const MAX_PERMISSIONS_SHOWN = 2;

function Difference({ roles, permissions }: Preview['changes'][number]['gains']): VNode {
  const keys = distinct(permissions.map(({ permission }) => permission));
  if (roles.length + keys.length === 0) return <Muted>Nothing</Muted>;
  return (
    <div class="row">
      {roles.length > 0 && <RoleBadges roles={roles} />}
      {keys.length === 0 && <Muted>No permission</Muted>}
      {keys.length > 0 && (
        <span class="hint" title={keys.join(', ')}>
          {keys.length > MAX_PERMISSIONS_SHOWN ? plural(keys.length, 'permission') : keys.join(', ')}
        </span>
      )}
    </div>
  );
}

function Effects({ affected, changes }: Preview): VNode {
  const more = affected > MAX_PEOPLE_SHOWN && `The first ${count(MAX_PEOPLE_SHOWN)} are listed. `;
  return (
    <Panel title={`This changes the access of ${people(affected)}`} lead={<>{more}Nothing is saved yet.</>}>
      <Table
        rows={changes.slice(0, MAX_PEOPLE_SHOWN)}
        columns={[
          ['Person', ({ user }) => <PersonName user={user} />],
          ['Gains', ({ gains }) => <Difference {...gains} />],
          ['Loses', ({ loses }) => <Difference {...loses} />],
        ]}
        empty={<Empty title="Nobody is affected today">It still counts for people who arrive later.</Empty>}
      />
    </Panel>
  );
}

interface PolicyChange<Path> {
  readonly needs: Guard<Path>;
  readonly title: string;
  readonly button: string;
  /** If true, the confirm button is not red. It has no other effect. */
  readonly harmless?: boolean;
  readonly summary: (context: PageContext<Path>, form: Fields) => Promise<VNode> | VNode | string;
  readonly apply: (caller: Caller, form: Fields, context: PageContext<Path>) => Promise<unknown>;
  /** The message, and perhaps the page, to show once the change is saved. */
  readonly done: Outcome | ((context: PageContext<Path>) => Outcome);
}

/** Builds a form action that calls `apply` twice: as a dry run for the confirmation page, and then to save. */
export function actionWithPreview<Path>({
  needs,
  summary,
  apply,
  done,
  ...question
}: PolicyChange<Path>): Action<Path> {
  return {
    needs,
    async confirm(context, form) {
      const preview = await previewChange(context.caller, (caller) => apply(caller, form, context));
      return { ...question, body: <p>{await summary(context, form)}</p>, evidence: <Effects {...preview} /> };
    },
    async run(context, form) {
      await apply(context.caller, form, context);
      return typeof done === 'function' ? done(context) : done;
    },
  };
}
