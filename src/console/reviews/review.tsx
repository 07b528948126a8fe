// The page of one access review, on which an admin goes through every user's roles and keeps or removes (deactivates)
// each user.
import type { VNode } from 'preact';
import { distinctRoles } from '../../access/decide.js';
import { READ_PEOPLE } from '../../changes/read-permissions.js';
import { listEntries, summarizeReview, type Entry } from '../../people/reviews/review-report.js';
import { completeReview, decideEntry, decisionSchema } from '../../people/reviews/reviews.js';
import { parseInput } from '../../platform/validation.js';
import { Notice } from '../../ui/forms.js';
import { screen } from '../frame/screen.js';
import { ActionButton } from '../parts/forms.js';
import { Input } from '../parts/inputs.js';
import { Figures, Pager, Panel, Table } from '../parts/panels.js';
import { nameOf, PersonName, RoleBadges } from '../parts/roles.js';
import { Badge, humanize, Muted, Named, people, Status, Time } from '../parts/text.js';
import { userOf } from '../people/role-change.js';

function Decision({ entry: { decision, user } }: { readonly entry: Entry }): VNode {
  if (!decision) return <Muted>{user.status === 'deactivated' ? 'Deactivated' : 'Undecided'}</Muted>;
  return <Named quiet name={<Status of={decision.decision === 'keep' ? 'kept' : 'removed'} />} note={decision.note} />;
}

function DecisionButtons({ entry: { decision, user } }: { readonly entry: Entry }): VNode | null {
  if (user.status === 'deactivated') return null;
  return (
    <>
      {!decision && (
        <ActionButton action="decide" hiddenFields={{ user: user.id, decision: 'keep' }}>
          Keep
        </ActionButton>
      )}
      <ActionButton action="decide" hiddenFields={{ user: user.id, decision: 'remove' }} variant="small danger">
        Remove
      </ActionButton>
    </>
  );
}

export const review = screen({
  path: '/reviews/:id',
  needs: READ_PEOPLE,
  async view({ db, policy, params, query }) {
    const summary = await summarizeReview(db, policy, params.id);
    const page = await listEntries(db, policy, params.id, query.page());
    const { undecided, kept, removed, overrides, dormant, owners, completed_at: completedAt } = summary;
    return {
      title: summary.name,
      lead:
        completedAt === null ? (
          `Dormant means no sign-in for ${summary.dormant_days} days.`
        ) : (
          <>
            Completed <Time at={completedAt} />. Roles are shown as they are now.
          </>
        ),
      parent: ['Access review', '/reviews'],
      buttons: completedAt === null && (
        <ActionButton action="complete" variant="primary">
          Complete review
        </ActionButton>
      ),
      body: (
        <>
          <Figures
            of={{
              Undecided: undecided,
              Kept: kept,
              Removed: removed,
              Owners: owners,
              Overrides: overrides,
              Dormant: dormant,
            }}
          />
          {summary.too_many_owners && (
            <Notice tone="warning">{people(owners)} hold the owner role. Two or three are enough.</Notice>
          )}
          <Panel>
            <Table
              rows={page.items}
              columns={[
                ['Person', ({ user }) => <PersonName user={user} />],
                ['Holds', ({ holdings }) => <RoleBadges roles={distinctRoles(holdings)} />],
                ['Last sign-in', ({ last_sign_in_at }) => <Time at={last_sign_in_at} />],
                [
                  'Look at',
                  ({ flags }) =>
                    flags.length > 0 && (
                      <span class="row">
                        {flags.map((flag) => (
                          <Badge tone="warning">{humanize(flag)}</Badge>
                        ))}
                      </span>
                    ),
                ],
                ['Decision', (entry) => <Decision entry={entry} />],
                completedAt === null && ['', (entry) => <DecisionButtons entry={entry} />],
              ]}
              empty={null}
            />
            <Pager page={page} />
          </Panel>
        </>
      ),
    };
  },
  actions: {
    decide: {
      needs: 'users:manage',
      async confirm(context, form) {
        if (form.text('decision') !== 'remove') return null;
        return {
          title: `Remove ${nameOf(await userOf(context, form.required('user')))}?`,
          body: (
            <>
              <p>This deactivates them. They lose all access at once.</p>
              <Input name="note" label="Note" placeholder="Optional" />
            </>
          ),
          button: 'Remove and deactivate',
        };
      },
      async run({ caller, params }, form) {
        await decideEntry(
          caller,
          params.id,
          form.required('user'),
          parseInput(decisionSchema, form.pick('decision', 'note')),
        );
        return 'Your decision is recorded.';
      },
    },
    complete: {
      needs: 'users:manage',
      confirm: () => ({
        title: 'Complete this review?',
        body: 'No more decisions can be recorded in it.',
        button: 'Complete review',
        harmless: true,
      }),
      async run({ caller, params }) {
        await completeReview(caller, params.id);
        return 'The review is complete.';
      },
    },
  },
});
