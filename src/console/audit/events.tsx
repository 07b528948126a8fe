// The table of audit events, shown in the audit log, a user's history and "My account".
import type { VNode } from 'preact';
import type { AuditEvent, AuditRef } from '../../audit/chain.js';
import { READ_PEOPLE } from '../../changes/read-permissions.js';
import type { Page } from '../../platform/collections.js';
import { useRenderState } from '../frame/context.js';
import { noteOf, titleOf } from './wording.js';
import { Empty, Pager, Table } from '../parts/panels.js';
import { roleName } from '../parts/roles.js';
import { humanize, Json, Muted, Named, Time } from '../parts/text.js';

function AuditRefName({ type, id, label }: AuditRef): VNode {
  // Erasing a user blanks the labels of both the actor and the target of an event, whichever of them was erased.
  const name = label || (type === 'user' || id === '' ? 'Name removed' : id);
  const linked = type === 'user' && useRenderState().context.can(READ_PEOPLE);
  return <Named quiet to={linked ? `/users/${id}` : undefined} name={name} note={type !== 'user' && humanize(type)} />;
}

function Summary({ event }: { readonly event: AuditEvent }): VNode {
  const { policy } = useRenderState().context;
  const { event_type: type, sequence, request_id, data, detail, erasure } = event;
  const role = (id: unknown): string => (typeof id === 'string' ? roleName(policy, id) : 'No role');
  const note = noteOf(event);
  return (
    <details class="event">
      <summary>
        {titleOf(type)} {note && <Muted>{note}</Muted>}{' '}
        {data.old_role !== data.new_role && <Muted>{`${role(data.old_role)} → ${role(data.new_role)}`}</Muted>}
        {erasure && <Muted>Redacted</Muted>}
      </summary>
      <Json
        value={{
          sequence,
          event_type: type,
          request_id,
          data,
          detail: detail ?? undefined,
          erased_in_event: erasure?.sequence,
        }}
      />
    </details>
  );
}

export function Events({ page }: { readonly page: Page<AuditEvent> }): VNode {
  return (
    <>
      <Table
        rows={page.items}
        columns={[
          ['Event', (event) => <Summary event={event} />],
          ['About', ({ target }) => <AuditRefName {...target} />],
          ['By', ({ actor }) => <AuditRefName {...actor} />],
          ['When', ({ time }) => <Time at={time} exact />],
        ]}
        empty={<Empty title="No events">Every change and every sign-in is recorded as it happens.</Empty>}
      />
      <Pager page={page} />
    </>
  );
}
