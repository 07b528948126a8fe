// The page that lists, creates and revokes admin keys, which are bearer tokens for the admin API. A key's maker is
// whoever created it.
import { parseInput } from '../../platform/validation.js';
import { createKey, listKeys, newKeySchema, revokeKey } from '../../tenants/keys/issued-keys.js';
import { screen } from '../frame/screen.js';
import { ActionButton, CollapsibleForm } from '../parts/forms.js';
import { Expiry, Input, Select } from '../parts/inputs.js';
import { Empty, Pager, Panel, Table } from '../parts/panels.js';
import { leastPrivilegedRole, RoleBadge, roleOptions } from '../parts/roles.js';
import { ConfigFileBadge, Named, Time } from '../parts/text.js';

export const keys = screen({
  path: '/keys',
  needs: 'keys:manage',
  async view(context) {
    const page = await listKeys(context.db, context.query.page());
    const roles = roleOptions(context);
    return {
      title: 'Admin keys',
      lead: 'For scripts that call the admin API. A key can never do more than its maker.',
      body: (
        <Panel>
          <Table
            rows={page.items}
            columns={[
              ['Key', ({ name }) => <Named name={name} />],
              ['Role', ({ role }) => <RoleBadge role={role} />],
              ['Made by', ({ maker }) => maker?.label ?? 'Operator'],
              ['Made', ({ created_at }) => <Time at={created_at} />],
              ['Expires', ({ expires_at }) => <Time at={expires_at} />],
              [
                '',
                ({ id, name, source }) =>
                  source === 'file' ? (
                    <ConfigFileBadge />
                  ) : (
                    <ActionButton action="revoke" hiddenFields={{ id, name }}>
                      Revoke
                    </ActionButton>
                  ),
              ],
            ]}
            empty={<Empty title="No key yet">Everything in this console can also be done through the admin API.</Empty>}
          />
          <Pager page={page} />
          <CollapsibleForm action="create" label="Make a key" open={page.total === 0} submit="Make key">
            <div class="fields">
              <Input name="name" label="Name" placeholder="Onboarding script" required />
              <Select name="role" label="Role" options={roles} value={leastPrivilegedRole(context, roles)} />
              <Expiry />
            </div>
          </CollapsibleForm>
        </Panel>
      ),
    };
  },
  actions: {
    create: {
      needs: 'keys:manage',
      async run({ caller }, form) {
        const { key } = await createKey(
          caller,
          parseInput(newKeySchema, { ...form.pick('name', 'role'), expires_at: form.expiry() }),
        );
        return { message: 'Copy the key now: it is not shown again.', secrets: [['Admin key', key]] };
      },
    },
    revoke: {
      needs: 'keys:manage',
      confirm: (_context, form) => ({
        title: `Revoke ${form.text('name') ?? 'this key'}?`,
        body: 'It stops working at once, and so does any key that it made.',
        button: 'Revoke key',
      }),
      async run({ caller }, form) {
        await revokeKey(caller, form.required('id'));
        return 'The key is revoked.';
      },
    },
  },
});
