// The History tab of a user's page, which lists the audit events about that user.
import { READ_PEOPLE } from '../../changes/read-permissions.js';
import { AUDIT_PERMISSIONS, readAuditLog } from '../../tenants/audit-log/audit-log.js';
import { Events } from '../audit/events.js';
import { screen } from '../frame/screen.js';
import { Panel } from '../parts/panels.js';
import { PERSON_ACTIONS, personView } from './person-frame.js';
import { userOf } from './role-change.js';

export const personHistory = screen({
  path: '/users/:id/history',
  // Both permissions are required. A list would mean "any one", so the second is asked for once the first is held.
  needs: (_params, { can }) => (can(READ_PEOPLE) ? AUDIT_PERMISSIONS : READ_PEOPLE),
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
