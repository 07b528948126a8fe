// The table of a user's sessions, shown on "My account" and on the admin's page for that user.
import type { VNode } from 'preact';
import { endUserSessions, managesSessionsOf, type SessionView } from '../../people/sessions/session-list.js';
import type { Action, PageContext } from '../frame/screen.js';
import { ActionButton } from '../parts/forms.js';
import { Empty, Panel, Table } from '../parts/panels.js';
import { Badge, Named, Time } from '../parts/text.js';

/** Order matters: Edge's user agent also contains "Chrome/" and "Safari/", and Chrome's also contains "Safari/". */
const BROWSERS = { 'Edg/': 'Edge', 'Firefox/': 'Firefox', 'Chrome/': 'Chrome', 'Safari/': 'Safari' };
const SYSTEMS = {
  iPhone: 'iOS',
  iPad: 'iOS',
  Android: 'Android',
  Windows: 'Windows',
  'Mac OS': 'macOS',
  Linux: 'Linux',
};

function deviceOf(userAgent: string | null): string {
  const find = (names: Record<string, string>): string | undefined =>
    Object.entries(names).find(([marker]) => userAgent?.includes(marker))?.[1];
  return [find(BROWSERS) ?? 'A browser', find(SYSTEMS)].filter(Boolean).join(' on ');
}

export function Sessions({ sessions }: { readonly sessions: readonly SessionView[] }): VNode {
  return (
    <Panel title="Sessions" buttons={sessions.length > 0 && <ActionButton action="end-sessions">End all</ActionButton>}>
      <Table
        rows={sessions}
        columns={[
          ['Device', ({ user_agent, ip }) => <Named name={deviceOf(user_agent)} note={ip} />],
          ['Signed in with', ({ connection, mfa }) => `${connection ?? 'Password'}${mfa ? ' and MFA' : ''}`],
          ['Began', ({ created_at }) => <Time at={created_at} />],
          [
            '',
            ({ id, current }) =>
              current ? (
                <Badge tone="success">This session</Badge>
              ) : (
                <ActionButton action="end-sessions" hiddenFields={{ id }}>
                  End
                </ActionButton>
              ),
          ],
        ]}
        empty={<Empty title="Not signed in anywhere" />}
      />
    </Panel>
  );
}

export function endSessionsAction<Path>(userIdOf: (context: PageContext<Path>) => string): Action<Path> {
  return {
    needs: (_params, context) => managesSessionsOf(userIdOf(context)),
    confirm: (_context, form) => ({
      title: form.text('id') ? 'End this session?' : 'End every session?',
      body: 'It takes effect at once, in every app. Signing in again is still possible.',
      button: 'Sign out',
    }),
    async run(context, form) {
      await endUserSessions(context.caller, userIdOf(context), form.text('id'));
      return form.text('id') ? 'The session has ended.' : 'Every session has ended.';
    },
  };
}
