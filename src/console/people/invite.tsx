// The form that invites several people to one role.
import { inviteSeveral, invitesSchema } from '../../people/invites/invites.js';
import { invalid } from '../../platform/errors.js';
import { emailAddress, parseInput } from '../../platform/validation.js';
import { screen } from '../frame/screen.js';
import { ActionForm } from '../parts/forms.js';
import { Choices, Select, TextArea } from '../parts/inputs.js';
import { Panel } from '../parts/panels.js';
import { leastPrivilegedRole, roleOptions, scopeOptions } from '../parts/roles.js';
import { people, plural } from '../parts/text.js';

export const invite = screen({
  path: '/users/invite',
  needs: 'users:manage',
  view: (context) => ({
    title: 'Invite people',
    lead: `Each gets a link that works once and lasts ${plural(context.policy.settings.invite_hours, 'hour')}.`,
    parent: ['People', '/users'],
    narrow: true,
    body: (
      <Panel>
        <ActionForm action="invite" submit="Invite">
          <TextArea
            name="emails"
            label="E-mail addresses"
            hint="Up to 50, separated by commas or new lines."
            required
          />
          <Select
            name="role"
            label="Role"
            options={roleOptions(context)}
            value={leastPrivilegedRole(context, roleOptions(context))}
          />
          <Choices
            name="scopes"
            label="Only in these scopes"
            options={scopeOptions(context)}
            hint="With none ticked, the role applies everywhere."
          />
        </ActionForm>
      </Panel>
    ),
  }),
  actions: {
    invite: {
      needs: 'users:manage',
      async run({ caller }, form) {
        const [emails, scopes] = [form.words('emails'), form.all('scopes')];
        const malformed = emails.find((email) => !emailAddress.safeParse(email).success);
        if (malformed) throw invalid(`"${malformed.slice(0, 100)}" is not an e-mail address.`, 'emails');
        const input = { ...form.pick('role'), emails, ...(scopes.length > 0 && { scopes }) };
        const results = await inviteSeveral(caller, parseInput(invitesSchema, input));
        const details = results.flatMap(({ email, error }) =>
          error ? `${email} was not invited. ${error.detail}` : [],
        );
        if (details.length === results.length) throw invalid(details.join(' '), 'emails');
        const secrets = results.flatMap(({ email, invite_url: url }) => (url === null ? [] : [[email, url] as const]));
        const next = secrets.length > 0 ? ' Pass each link on now: it is not shown again.' : '';
        return {
          message: `Invited ${people(results.length - details.length)}.${next}`,
          tone: details.length > 0 ? 'warning' : 'success',
          details,
          secrets,
          to: '/users',
        };
      },
    },
  },
});
