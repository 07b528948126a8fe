// The list of access reviews, and the form that starts one. review.tsx is the page on which users are kept or removed.
import { READ_PEOPLE } from '../../changes/read-permissions.js';
import { listReviews, newReviewSchema, startReview } from '../../people/reviews/reviews.js';
import { parseInput } from '../../platform/validation.js';
import { screen } from '../frame/screen.js';
import { CollapsibleForm } from '../parts/forms.js';
import { Input } from '../parts/inputs.js';
import { Empty, Pager, Panel, Table } from '../parts/panels.js';
import { Named, Status, Time } from '../parts/text.js';

export const reviews = screen({
  path: '/reviews',
  needs: READ_PEOPLE,
  async view({ db, query }) {
    const page = await listReviews(db, query.page());
    return {
      title: 'Access review',
      lead: 'Go through who holds what, and keep or remove each person. Every decision is audited.',
      body: (
        <Panel>
          <Table
            rows={page.items}
            columns={[
              ['Review', ({ id, name }) => <Named to={`/reviews/${id}`} name={name} />],
              ['Status', ({ completed_at }) => <Status of={completed_at === null ? 'open' : 'completed'} />],
              ['Started by', ({ author }) => author.label],
              ['Started', ({ created_at }) => <Time at={created_at} />],
            ]}
            empty={
              <Empty title="No review yet">
                A review marks owners, overrides and people who have stopped signing in.
              </Empty>
            }
          />
          <Pager page={page} />
          <CollapsibleForm action="start" label="Start a review" open={page.total === 0} submit="Start review">
            <div class="fields">
              <Input name="name" label="Name" placeholder="Access review" />
              <Input name="dormant_days" type="number" label="Dormant after (days)" value={90} />
            </div>
          </CollapsibleForm>
        </Panel>
      ),
    };
  },
  actions: {
    start: {
      needs: 'users:manage',
      async run({ caller }, form) {
        const input = parseInput(newReviewSchema, { ...form.pick('name'), dormant_days: form.number('dormant_days') });
        return { message: 'The review is open.', to: `/reviews/${(await startReview(caller, input)).id}` };
      },
    },
  },
});
