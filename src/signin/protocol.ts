import type { Intent } from './attempts.js';
import type { SsoContext } from './context.js';

/**
 * The operations that OIDC and SAML each provide to the shared sign-in and sign-out routes. Each protocol mounts its
 * other routes itself.
 */
export interface Protocol<Settings> {
  /**
   * Stores the sign-in's state, including its `intent` (such as the URL to return to), and sends the browser to the
   * provider.
   */
  readonly start: (context: SsoContext<Settings>, intent: Intent) => Promise<void>;
  /**
   * Sends the browser to the provider's sign-out, and from there to `returnTo`. `logoutHint` was saved at sign-in, and
   * names the session to the provider. False if the provider has no sign-out URL.
   */
  readonly signOut: (context: SsoContext<Settings>, logoutHint: string, returnTo: string) => Promise<boolean>;
}
