// The pages for sign-in traces. A trace records one sign-in attempt, such as a test or a refusal: what the provider
// sent, why it was refused, and how an admin can fix that (`cure`). Its id is the reference that the user was shown.
import type { VNode } from 'preact';
import { loadPeople } from '../../changes/facts.js';
import { linkIdentity } from '../../people/linking/identities.js';
import { getTrace, listTraces } from '../../people/sign-in/traces.js';
import { describeUser } from '../../people/users/user-view.js';
import { notFound } from '../../platform/errors.js';
import type { SignInTraceRow } from '../../store/tables/sso.js';
import { getConnection, SSO_SETUP_PERMISSIONS } from '../../tenants/connections/connections.js';
import { requireVisibleTo } from '../../tenants/setup-links/pending.js';
import { Notice } from '../../ui/forms.js';
import { screen, type PageContext } from '../frame/screen.js';
import { ActionButton, ActionForm } from '../parts/forms.js';
import { Input } from '../parts/inputs.js';
import { Empty, Details, Pager, Panel, Table } from '../parts/panels.js';
import { PersonName } from '../parts/roles.js';
import { Badge, code, humanize, Muted, Named, Status, Time } from '../parts/text.js';
import { setupLinkIdOf } from '../setup/link-id.js';
import { SSO_HEADING, SsoTabs } from './tabs.js';

function Result({ reason, test }: SignInTraceRow): VNode {
  return (
    <span class="row">
      <Badge tone={reason === null ? 'success' : 'danger'}>{reason === null ? 'Worked' : humanize(reason)}</Badge>
      {test && <Badge>Test</Badge>}
    </span>
  );
}

export function TraceTable({ traces }: { readonly traces: readonly SignInTraceRow[] }): VNode {
  return (
    <Table
      rows={traces}
      columns={[
        [
          'Who',
          ({ id, detail, connection_id }) => (
            <Named to={`/sso/traces/${id}`} name={detail.email ?? 'Not identified'} note={connection_id} />
          ),
        ],
        ['Result', (trace) => <Result {...trace} />],
        ['When', ({ created_at }) => <Time at={created_at} />],
      ]}
      empty={
        <Empty title="Nothing to report">Test sign-ins and refused ones appear here, with the cause and the fix.</Empty>
      }
    />
  );
}

export const traces = screen({
  path: '/sso/traces',
  needs: 'sso:manage',
  async view({ db, query }) {
    const page = await listTraces(db, undefined, query.page());
    return {
      ...SSO_HEADING,
      body: (
        <>
          <SsoTabs />
          <Panel>
            <ActionForm action="find">
              <div class="filters">
                <Input name="reference" type="search" label="The reference that someone was shown" required />
                <button class="button">Find</button>
              </div>
            </ActionForm>
            <TraceTable traces={page.items} />
            <Pager page={page} />
          </Panel>
        </>
      ),
    };
  },
  actions: {
    find: {
      needs: 'sso:manage',
      run: async ({ db, base }, form) => ({
        leave: `${base}/sso/traces/${(await getTrace(db, form.required('reference'))).id}`,
      }),
    },
  },
});

async function traceOf(context: PageContext<'/:id'>): Promise<SignInTraceRow> {
  const found = await getTrace(context.db, context.params.id);
  if (setupLinkIdOf(context) !== null)
    requireVisibleTo(context.caller.actor, await getConnection(context.db, found.connection_id), 'sign-in trace');
  return found;
}

function TraceDetails({ trace }: { readonly trace: SignInTraceRow }): VNode {
  const { detail } = trace;
  const { groups } = detail;
  return (
    <Details
      of={{
        Result: <Result {...trace} />,
        When: <Time at={trace.created_at} exact />,
        Connection: trace.connection_id,
        Expected: code(detail.expected),
        Received: code(detail.received),
        Name: detail.name,
        'E-mail': detail.email,
        Subject: code(detail.subject),
        Groups: groups === 'unknown' ? 'The provider did not say' : groups && (groups.join(', ') || 'None'),
        Attributes: code(detail.attribute_names.join(', ')),
        Roles:
          detail.roles.length > 0 &&
          detail.roles.map(({ role, scope, because }) => (
            <p>
              {role}
              {scope !== null && ` in ${scope}`} <Muted>{because}</Muted>
            </p>
          )),
        Reference: code(trace.id),
      }}
    />
  );
}

export const trace = screen({
  path: '/sso/traces/:id',
  needs: SSO_SETUP_PERMISSIONS,
  async view(context) {
    const found = await traceOf(context);
    const { reason, message, cure, detail } = found;
    const relinkable = reason === 'identity_conflict' && context.can('sso:manage');
    const candidates = relinkable ? await loadPeople(context.db, detail.candidate_user_ids) : [];
    return {
      title: reason === null ? 'A sign-in that worked' : 'A refused sign-in',
      parent:
        setupLinkIdOf(context) === null
          ? ['Sign-in traces', '/sso/traces']
          : ['Connection', `/sso/connections/${found.connection_id}`],
      narrow: true,
      body: (
        <>
          {reason !== null && (
            <Notice tone="warning">
              <p>They were told: “{message}”</p>
              <strong>{cure}</strong>
            </Notice>
          )}
          {detail.hints.map((hint) => (
            <Notice tone="info">{hint}</Notice>
          ))}
          <Panel>
            <TraceDetails trace={found} />
          </Panel>
          {candidates.length > 0 && (
            <Panel
              title="Whose sign-in is this?"
              lead="Link it to the right person, and their next attempt goes through."
            >
              <Table
                rows={candidates.map((person) => describeUser(context.policy, person))}
                columns={[
                  ['Person', (user) => <PersonName user={user} />],
                  ['Status', ({ status }) => <Status of={status} />],
                  [
                    '',
                    ({ id }) => (
                      <ActionButton action="link" hiddenFields={{ user: id }}>
                        Link
                      </ActionButton>
                    ),
                  ],
                ]}
                empty={null}
              />
            </Panel>
          )}
        </>
      ),
    };
  },
  actions: {
    link: {
      needs: 'sso:manage',
      confirm: () => ({
        title: 'Link this sign-in to that person?',
        body: 'Whoever has this account at the provider gets all of their access. It replaces their earlier link at this connection.',
        button: 'Link sign-in',
      }),
      async run(context, form) {
        const { connection_id, detail } = await traceOf(context);
        if (detail.subject === null) throw notFound('subject');
        await linkIdentity(context.caller, form.required('user'), connection_id, detail.subject);
        return 'The sign-in is linked. Ask them to try again.';
      },
    },
  },
});
