// Rolegate's cookies.
// - The session cookie may be shared with apps. It is good for asking about the user, and for nothing else.
// - The console cookie is host-only and bound to that session. Acting as the user needs both.
// - The browser cookie ties a sign-in, and the forms before it, to one browser.
// - A note remembers where a sign-in or a sign-out was going. It proves nothing.
import { createHmac } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { promisify } from 'node:util';
import { parse as parseCookies } from 'cookie';
import type { CookieOptions, Request, RequestHandler, Response } from 'express';
import session from 'express-session';
import { LRUCache } from 'lru-cache';
import type { Services } from '../changes/services.js';
import type { CookieHashes } from '../people/sessions/sessions.js';
import { equalSecrets, newToken, sha256 } from '../platform/crypto/crypto.js';
import { CookieStore } from './cookie-store.js';
import { runMiddleware } from './request.js';

declare module 'express-session' {
  interface SessionData {
    session_id: string;
  }
}

const SESSION_COOKIE = 'rolegate_session';
const SIGNED_ID = /^s(?::|%3A)([\w-]{43})\.((?:[A-Za-z0-9+/]|%2B|%2F){43})$/i;
const VERIFIED_COOKIES = 200_000;
const SESSION_COOKIES = new RegExp(`(?:^|;)\\s*${SESSION_COOKIE}\\s*=\\s*([^;\\s]*)`, 'g');
const MOST_SESSION_COOKIES = 5;
const TOKEN = /^[\w-]{43}$/;
/** As long as a sign-in may take. */
const SPARE_MILLISECONDS = 15 * 60 * 1000;

const cookiesIn = ({ headers }: IncomingMessage): Record<string, string | undefined> =>
  parseCookies(headers.cookie ?? '');

/** The parser would keep only the first of a name. */
function sessionCookiesIn({ headers: { cookie = '' } }: IncomingMessage): string[] {
  const values: string[] = [];
  SESSION_COOKIES.lastIndex = 0;
  for (let found; values.length < MOST_SESSION_COOKIES && (found = SESSION_COOKIES.exec(cookie));)
    values.push(found[1] ?? '');
  return values;
}

/** Every value that `cookie_domain` can have had. */
function domainsAbove(hostname: string): string[] {
  const labels = isIP(hostname) === 0 && /^[a-z\d.-]+$/.test(hostname) ? hostname.split('.') : [];
  return labels.slice(0, -1).map((_, index) => labels.slice(index).join('.'));
}

export class Cookies {
  readonly #secrets: string[];
  readonly #sessions: RequestHandler;
  readonly #nextIds = new WeakMap<IncomingMessage, string>();
  /** A signature that was right stays right, so checking it once is enough. */
  readonly #verified = new LRUCache<string, string>({ max: VERIFIED_COOKIES });
  readonly #hostOnly: CookieOptions;
  /** A sibling domain cannot plant a cookie that has this prefix. Browsers allow it over https only. */
  readonly #prefix: string;

  constructor(private readonly services: Services) {
    const { settings, keyring, ephemeral } = services;
    const secure = settings.public_url.startsWith('https:');
    const maxAge = settings.session.absolute_seconds * 1000;
    this.#secrets = keyring.cookieSecrets;
    this.#prefix = secure ? '__Host-' : '';
    this.#hostOnly = { httpOnly: true, sameSite: 'lax', secure, path: '/' };
    this.#sessions = session({
      name: SESSION_COOKIE,
      secret: this.#secrets,
      store: new CookieStore(ephemeral.cookies, settings.session.idle_seconds),
      genid: (request) => this.#nextIds.get(request) ?? newToken(),
      resave: false,
      saveUninitialized: false,
      cookie: { httpOnly: true, sameSite: 'lax', secure, domain: settings.cookie_domain, maxAge },
    });
  }

  /** The key of the session that a cookie's value, as received or URL-decoded, names. Null if we did not sign it. */
  keyOf(value: string | undefined): string | null {
    if (value === undefined) return null;
    const known = this.#verified.get(value);
    if (known !== undefined) return known;
    const [, id, signature] = SIGNED_ID.exec(value) ?? [];
    if (id === undefined || signature === undefined) return null;
    const given = `${decodeURIComponent(signature)}=`;
    if (!this.#secrets.some((secret) => equalSecrets(createHmac('sha256', secret).update(id).digest('base64'), given)))
      return null;
    const key = sha256(id);
    // A copy, because a slice would keep the whole Cookie header alive.
    this.#verified.set(Buffer.from(value).toString(), key);
    return key;
  }

  /** After a change of `cookie_domain` a browser can hold two, and sends the older first. */
  sessionKey(request: IncomingMessage): string | null {
    let key = null;
    for (const value of sessionCookiesIn(request)) key = this.keyOf(value) ?? key;
    return key;
  }

  consoleToken(request: Request): string | undefined {
    const value = cookiesIn(request)[`${this.#prefix}rolegate_console`];
    return value !== undefined && TOKEN.test(value) ? value : undefined;
  }

  /** The browser's token first, and then its spare ones. */
  browserTokens(request: Request): string[] {
    const [name, cookies] = [`${this.#prefix}rolegate_browser`, cookiesIn(request)];
    const spares = Object.keys(cookies).filter((each) => each.startsWith(`${name}_`));
    return [name, ...spares].map((each) => cookies[each] ?? '').filter((value) => TOKEN.test(value));
  }

  /**
   * The browser's token, which is made if it has none. Tabs that open together are each given one, and only the last
   * stays. So a new token also goes into a spare cookie, under a name of its own.
   */
  markBrowser(request: Request, response: Response): string {
    const locals = response.locals as { browserToken?: string };
    const name = `${this.#prefix}rolegate_browser`;
    locals.browserToken ??= TOKEN.exec(cookiesIn(request)[name] ?? '')?.[0];
    if (locals.browserToken !== undefined) return locals.browserToken;
    const token = (locals.browserToken = newToken());
    response.cookie(name, token, this.#hostOnly);
    response.cookie(`${name}_${sha256(token).slice(0, 6)}`, token, { ...this.#hostOnly, maxAge: SPARE_MILLISECONDS });
    return token;
  }

  /** Leaves a value for the routes under `path`, or removes it. Anyone may have written what `noted` gives. */
  note(response: Response, name: string, path: string, value: string | null, seconds: number): void {
    if (value === null) response.clearCookie(name, { ...this.#hostOnly, path });
    else response.cookie(name, value, { ...this.#hostOnly, path, maxAge: seconds * 1000 });
  }

  noted(request: Request, name: string): string | undefined {
    return cookiesIn(request)[name];
  }

  /** Gives the browser new cookies, in place of any that it had, once `start` has committed the session's row. */
  async issue<T extends { session: { id: string } }>(
    request: Request,
    response: Response,
    start: (cookieHashes: CookieHashes) => Promise<T>,
  ): Promise<T> {
    const [id, consoleToken] = [newToken(), newToken()];
    const started = await start({ cookie_key: sha256(id), console_hash: sha256(consoleToken) });
    await this.#attach(request, response);
    this.#nextIds.set(request, id);
    try {
      await promisify(request.session.regenerate.bind(request.session))();
      request.session.session_id = started.session.id;
      await promisify(request.session.save.bind(request.session))();
    } catch (error) {
      // express-session would otherwise send the cookie with the error page.
      Reflect.deleteProperty(request, 'session');
      throw error;
    }
    this.#clearOtherDomains(request, response);
    const maxAge = this.services.settings.session.absolute_seconds * 1000;
    response.cookie(`${this.#prefix}rolegate_console`, consoleToken, { ...this.#hostOnly, maxAge });
    return started;
  }

  async clear(request: Request, response: Response): Promise<void> {
    this.#clearOtherDomains(request, response);
    response.clearCookie(SESSION_COOKIE, { ...this.#hostOnly, domain: this.services.settings.cookie_domain });
    response.clearCookie(`${this.#prefix}rolegate_console`, this.#hostOnly);
    await this.#attach(request, response);
    await promisify(request.session.destroy.bind(request.session))();
  }

  /** A session cookie from before a change of `cookie_domain` would stay beside the new one, and apps read the first. */
  #clearOtherDomains(request: Request, response: Response): void {
    const { public_url, cookie_domain } = this.services.settings;
    const held = sessionCookiesIn(request);
    if (held.length === 0) return;
    const own = cookie_domain?.replace(/^\./, '').toLowerCase();
    if (own !== undefined) response.clearCookie(SESSION_COOKIE, this.#hostOnly);
    // One that we did not sign may belong to another installation under the same domain.
    if (held.some((value) => this.keyOf(value) === null)) return;
    for (const domain of domainsAbove(new URL(public_url).hostname).filter((each) => each !== own))
      response.clearCookie(SESSION_COOKIE, { ...this.#hostOnly, domain });
  }

  /** Only issuing and clearing run express-session, so no request in flight can write a session back. */
  #attach(request: Request, response: Response): Promise<void> {
    return runMiddleware(this.#sessions, request, response);
  }
}
