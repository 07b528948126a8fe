// Asks before a connection is pointed at another provider.
import { change, rehearse } from '../../changes/change.js';
import { invalid } from '../../platform/errors.js';
import { refuseMistakes } from '../../platform/validation.js';
import { inspectConnection, type ConnectionInput } from '../../tenants/connection-schema.js';
import { replaceConnection, SETS_UP_SSO, type Connection } from '../../tenants/connections.js';
import { isOtherProvider } from '../../tenants/provider-change.js';
import type { Fields } from '../frame/fields.js';
import { holdSecret, takeSecret } from '../frame/held-secret.js';
import type { Confirmation, Visit } from '../frame/screen.js';

async function movesProvider(
  { caller, policy }: Visit,
  { settings }: Connection,
  input: ConnectionInput,
): Promise<boolean> {
  // Only settings that can be read have a provider to compare.
  refuseMistakes(inspectConnection(policy, input, true).mistakes);
  const { result } = await rehearse(caller, (rehearsal) =>
    change(rehearsal, SETS_UP_SSO, (current) => isOtherProvider(current, settings, input)),
  );
  return result === true;
}

export async function askAboutProvider(
  visit: Visit,
  connection: Connection,
  input: ConnectionInput,
): Promise<Confirmation | null> {
  // Nobody has signed in through a pending connection, so there is nothing to lose.
  if (connection.status === 'pending' || !(await movesProvider(visit, connection, input))) return null;
  // A form that would be refused is refused before the question.
  await rehearse(visit.caller, (rehearsal) => replaceConnection(rehearsal, connection.id, input));
  const secret = input.protocol === 'oidc' ? input.client_secret : undefined;
  return {
    title: 'Point this connection at another provider?',
    body: (
      <>
        <p>
          {input.protocol === 'oidc'
            ? 'The issuer is different.'
            : 'The entity ID, or the URL that gives it, is different.'}{' '}
          Every session that came through this connection ends at once, and that may include yours.
        </p>
        <p>
          The groups, roles and attributes that its sign-ins claimed are forgotten. People lose the access that those
          gave until they sign in again.
        </p>
        {secret !== undefined && <input type="hidden" name="held_secret" value={await holdSecret(visit, secret)} />}
      </>
    ),
    button: 'Change provider',
    withheld: ['client_secret', 'held_secret'],
  };
}

/** Puts back the client secret that was typed before the question. */
export async function withHeldSecret(visit: Visit, form: Fields, input: ConnectionInput): Promise<ConnectionInput> {
  const id = form.text('held_secret');
  if (id === undefined || input.protocol !== 'oidc') return input;
  const client_secret = await takeSecret(visit, id);
  if (client_secret === null)
    throw invalid('The client secret is no longer held. Enter it again, and save.', 'client_secret');
  return { ...input, client_secret };
}
