// The tenant's settings page: its name, the lifetime of invites and the sign-in policy. It also shows what only the
// operator can set: the seat limit and the role set (the roles that the tenant starts with).
import type { VNode } from 'preact';
import { parseInput } from '../../platform/validation.js';
import type { TenantSettings } from '../../store/tables/tenants.js';
import { describeTenant, SETTINGS_PERMISSIONS, updateSettings } from '../../tenants/settings.js';
import { tenantSettingsSchema } from '../../tenants/tenants.js';
import { useRenderState } from '../frame/context.js';
import { screen, type PageContext } from '../frame/screen.js';
import { ActionForm } from '../parts/forms.js';
import { Checkbox, Input, Select } from '../parts/inputs.js';
import { Details, Panel } from '../parts/panels.js';
import { Copyable } from '../parts/text.js';

/** Returns a function that gives the props of a setting's input. A setting from the config file is disabled. */
function useSetting(): (
  name: keyof TenantSettings,
  hint?: string,
) => { name: string; hint?: string; disabled: boolean } {
  const { file_settings: setInConfigFile } = useRenderState().context.policy.tenant;
  return (name, hint) => ({
    name,
    disabled: setInConfigFile.includes(name),
    hint: setInConfigFile.includes(name) ? 'Set in the config file.' : hint,
  });
}

function General({ name, invite_hours }: TenantSettings): VNode {
  const setting = useSetting();
  return (
    <Panel title="General">
      <ActionForm action="general" submit="Save">
        <div class="fields">
          <Input {...setting('name')} label="Name" value={name} required />
          <Input {...setting('invite_hours')} label="An invite lasts (hours)" value={invite_hours} required />
        </div>
      </ActionForm>
    </Panel>
  );
}

function SignInPolicy({
  just_in_time,
  invite_guests = true,
  enforce_sso,
  require_mfa,
  break_glass,
}: TenantSettings): VNode {
  const setting = useSetting();
  return (
    <Panel title="Signing in">
      <ActionForm action="sign-in" submit="Save sign-in policy">
        <Checkbox
          {...setting('just_in_time', 'Otherwise they must be invited, or pushed by a directory.')}
          label="Add people at their first sign-in"
          checked={just_in_time}
        />
        <Checkbox
          {...setting('invite_guests', 'Turning this off also revokes such invites that are pending.')}
          label="Allow invites to addresses outside your verified domains"
          checked={invite_guests}
        />
        <Checkbox
          {...setting('enforce_sso', 'Passwords stop working, apart from those below.')}
          label="Enforce single sign-on"
          checked={enforce_sso}
        />
        <Input
          {...setting('break_glass', 'They keep their password, for the day that your provider is down.')}
          label="Break-glass addresses"
          value={break_glass.join(', ')}
        />
        <Select
          {...setting('require_mfa')}
          label="A second factor is required of"
          value={require_mfa}
          options={[
            ['local_accounts', 'People with a password'],
            ['everyone', 'Everyone'],
          ]}
        />
      </ActionForm>
    </Panel>
  );
}

async function save(
  { caller, policy }: PageContext,
  given: Partial<Record<keyof TenantSettings, unknown>>,
): Promise<string> {
  const setInConfigFile: readonly string[] = policy.tenant.file_settings;
  const changes = Object.fromEntries(Object.entries(given).filter(([name]) => !setInConfigFile.includes(name)));
  await updateSettings(caller, parseInput(tenantSettingsSchema, changes));
  return 'The settings are saved.';
}

export const settings = screen({
  path: '/settings',
  needs: SETTINGS_PERMISSIONS,
  view({ policy, caller, can }) {
    const { slug, role_set, seat_limit } = describeTenant(policy);
    return {
      title: 'Settings',
      narrow: true,
      body: (
        <>
          {can('tenant:manage') && <General {...policy.settings} />}
          {can('sso:manage') && <SignInPolicy {...policy.settings} />}
          <Panel title="Set by the operator">
            <div class="stack">
              <Details
                of={{ 'Short name': <code>{slug}</code>, 'Role set': role_set, 'Seat limit': seat_limit ?? 'None' }}
              />
              <Copyable label="Your sign-in page" value={`${caller.services.settings.public_url}/login/${slug}`} />
            </div>
          </Panel>
        </>
      ),
    };
  },
  actions: {
    general: {
      needs: 'tenant:manage',
      run: (context, form) =>
        save(context, { name: form.text('name') ?? '', invite_hours: form.number('invite_hours') ?? 0 }),
    },
    'sign-in': {
      needs: 'sso:manage',
      confirm({ policy: { settings: current } }, form) {
        const body = [
          form.checked('enforce_sso') &&
            !current.enforce_sso &&
            'Everyone who signed in with a password is signed out, apart from the break-glass addresses.',
          form.text('require_mfa') === 'everyone' &&
            current.require_mfa !== 'everyone' &&
            'Everyone who has not verified a second factor is blocked until they do.',
        ].filter(Boolean);
        return body.length === 0
          ? null
          : {
              title: 'Tighten the sign-in policy?',
              body: `${body.join(' ')} That may include you.`,
              button: 'Save sign-in policy',
            };
      },
      run: (context, form) =>
        save(context, {
          just_in_time: form.checked('just_in_time'),
          invite_guests: form.checked('invite_guests'),
          enforce_sso: form.checked('enforce_sso'),
          break_glass: form.words('break_glass'),
          require_mfa: form.text('require_mfa') ?? '',
        }),
    },
  },
});
