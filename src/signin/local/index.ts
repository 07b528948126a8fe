// The pages for local accounts: password sign-in and reset, invites, first run, owner recovery and second factors. The
// use-cases behind them are in people/.
import type { ServerContext } from '../../http/server-context.js';
import { PasswordHashers } from '../../platform/crypto/passwords.js';
import { mountEnrolment } from './enrolment.js';
import { mountFirstRun } from './first-run.js';
import { mountInvite } from './invite.js';
import { mountMfa } from './mfa.js';
import { mountPasswordReset } from './password-reset.js';
import { mountPasswordSignIn } from './password.js';
import { mountRecovery } from './recovery.js';
import { mountSecurity } from './security.js';

export function mountLocalAccounts(server: ServerContext): void {
  const hashers = new PasswordHashers();
  mountPasswordSignIn(server, hashers);
  mountPasswordReset(server, hashers);
  mountInvite(server, hashers);
  mountFirstRun(server, hashers);
  mountRecovery(server, hashers);
  mountMfa(server);
  mountEnrolment(server);
  mountSecurity(server, hashers);
}
