import { READ_PEOPLE } from '../../changes/read-permissions.js';
import { AUDIT_NEEDS, readAuditLog } from '../../tenants/audit-log/audit-log.js';
import { Events } from '../audit/events.js';
import { screen } from '../frame/screen.js';
import { Panel } from '../parts/panels.js';
import { PERSON_ACTIONS, personView } from './person-frame.js';
import { userOf } from './role-change.js';

export const personHistory = screen({
  path: '/users/:id/history',
  needs: (_params, { can }) => (can(READ_PEOPLE) ? AUDIT_NEEDS : READ_PEOPLE),
  async view(context) {
    const user = await userOf(context, context.params.id);
    const page = await readAuditLog(context, { target: user.id }, context.query.page());
    return personView(
      context,
      user,
      <Panel>
        <Events page={page} />
      </Panel>,
    );
  },
  actions: PERSON_ACTIONS,
});
