// Asks for confirmation before a change to a connection signs people out or discards their stored claims.
import { dryRun } from '../../changes/change.js';
import { invalid } from '../../platform/errors.js';
import { throwIfIssues } from '../../platform/validation.js';
import { sessions } from '../../store/tables/people.js';
import { inspectConnection, type ConnectionInput } from '../../tenants/connections/connection-schema.js';
import { replaceConnection, type Connection } from '../../tenants/connections/connections.js';
import { revocationsFor, type Revocations } from '../../tenants/connections/provider-change.js';
import type { Fields } from '../frame/fields.js';
import { holdSecret, takeSecret } from '../frame/held-secret.js';
import type { Confirmation, PageContext } from '../frame/screen.js';

type Warning = Pick<Confirmation, 'title' | 'button'> & { readonly lines: readonly string[] };

function warningOf(revocations: Revocations, { protocol }: ConnectionInput): Warning | null {
  const { otherProvider, stricter, domains, roleAttribute, groupsAttribute } = revocations;
  const everySession = 'Every session that came through this connection ends at once, and that may include yours.';
  if (otherProvider) {
    const cause =
      protocol === 'oidc' ? 'The issuer, or the discovery URL,' : 'The entity ID, or the URL that gives it,';
    return {
      title: 'Point this connection at another provider?',
      lines: [
        `${cause} is different. ${everySession}`,
        'The groups, roles and attributes that its sign-ins claimed are forgotten. People lose the access that those gave until they sign in again.',
      ],
      button: 'Change provider',
    };
  }
  const lines: string[] = [];
  if (stricter) lines.push(`Earlier sign-ins were checked under the old settings. ${everySession}`);
  else if (domains)
    lines.push('Everyone whose address is outside the allowed domains is signed out, and that may include you.');
  if (roleAttribute || groupsAttribute)
    lines.push(
      'What the old attribute said is forgotten. People lose the access that it gave until they sign in again, and that may include you.',
    );
  if (lines.length === 0) return null;
  return stricter || domains
    ? { title: 'Tighten this connection?', lines, button: 'Save and sign them out' }
    : { title: 'Read another attribute?', lines, button: 'Change attribute' };
}

export async function confirmConnectionChange(
  context: PageContext,
  connection: Connection,
  input: ConnectionInput,
): Promise<Confirmation | null> {
  // A pending connection (made through a set-up link, and not yet confirmed) has no sessions or claims to lose.
  if (connection.status === 'pending') return null;
  // Validate the new settings first. `revocationsFor` reads the issuer or entity ID from them, to tell whether the
  // provider has changed.
  throwIfIssues(inspectConnection(context.policy, input, true).issues);
  const revocations = await revocationsFor(context.db, connection.settings, input);
  const warning = warningOf(revocations, input);
  const liveSessions = { connection_id: connection.id, expires_at: { gt: Date.now() } };
  // Always ask about a change of provider. Ask about other changes only if the connection has a live session.
  if (!warning || !(revocations.otherProvider || (await context.db.get(sessions, liveSessions)))) return null;
  // A dry run, so that the admin is not asked to confirm a change that would then be refused.
  await dryRun(context.caller, (caller) => replaceConnection(caller, connection.id, input));
  const secret = input.protocol === 'oidc' ? input.client_secret : undefined;
  return {
    ...warning,
    body: (
      <>
        {warning.lines.map((line) => (
          <p>{line}</p>
        ))}
        {secret !== undefined && <input type="hidden" name="held_secret" value={await holdSecret(context, secret)} />}
      </>
    ),
    secretFields: ['client_secret', 'held_secret'],
  };
}

/** Restores the client secret that was kept on the server while the confirmation page was shown. */
export async function withHeldSecret(
  context: PageContext,
  form: Fields,
  input: ConnectionInput,
): Promise<ConnectionInput> {
  const id = form.text('held_secret');
  if (id === undefined || input.protocol !== 'oidc') return input;
  const client_secret = await takeSecret(context, id);
  if (client_secret === null)
    throw invalid('The client secret is no longer held. Enter it again, and save.', 'client_secret');
  return { ...input, client_secret };
}
