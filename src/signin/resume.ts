// People come back to a sign-in that is over: with the Back button, after lunch, or in a restarted browser. They are
// sent on to where they were going, by a new sign-in if they have no session. The stale answer itself is never used.
import type { Request } from 'express';
import { browserSession } from '../http/browser.js';
import { textField } from '../http/request.js';
import { checkReturnTo, HOME, withReturnTo } from '../http/return-to.js';
import { Refusal } from '../people/sign-in/refusals.js';
import type { Intent } from './attempts.js';
import { traceRefusal, type SsoContext } from './context.js';

const STALE = ['wrong_state', 'wrong_browser', 'replayed'];
const NOTE = 'rolegate_sign_in';
/** A cookie holds 4,096 bytes, and encoding twice can make each character five. */
const LONGEST_DESTINATION = 750;
const NOTE_SECONDS = 7 * 24 * 3600;
/** Marks a start that Rolegate itself asked for. */
const AGAIN = 'again';
/** Enough for a few restored tabs, and few enough that a provider which always fails ends on a page, not in a loop. */
const MOST_RESUMPTIONS = 3;

/** Programs and frames are told why they were refused. */
const isPageLoad = (request: Request): boolean => request.get('sec-fetch-dest') === 'document';
const pathOf = ({ baseUrl }: SsoContext): string => new URL(baseUrl).pathname;

const noteIn = ({ host, request }: SsoContext): URLSearchParams =>
  new URLSearchParams(host.cookies.noted(request, NOTE));

/** An invite or a test cannot begin again without its link. */
export function noteDestination(context: SsoContext, { returnTo, inviteHash, testReference }: Intent): void {
  const { host, request, response } = context;
  if (!isPageLoad(request)) return;
  const isAgain = textField(request.query, AGAIN) !== undefined;
  const left = isAgain ? Number(noteIn(context).get('left')) - 1 : MOST_RESUMPTIONS;
  const note = new URLSearchParams({
    left: String(left),
    prompt: textField(request.query, 'prompt') === 'login' ? 'login' : '',
    return_to: returnTo.length > LONGEST_DESTINATION ? HOME : returnTo,
  });
  const mayResume = inviteHash === null && testReference === null;
  host.cookies.note(response, NOTE, pathOf(context), mayResume ? note.toString() : null, NOTE_SECONDS);
}

async function wayOn(context: SsoContext): Promise<string | null> {
  const { host, request, policy, baseUrl } = context;
  // The provider's POST comes without cookies, and the GET that follows has them.
  if (request.method === 'POST') return `${baseUrl}/acs`;
  const note = noteIn(context);
  const returnTo = await checkReturnTo(host, note.get('return_to') ?? undefined, policy.tenant.slug).catch(() => HOME);
  if ((await browserSession(host, request))?.principal.policy.tenant.id === policy.tenant.id) return returnTo;
  const prompt = note.get('prompt') === 'login' ? '&prompt=login' : '';
  return Number(note.get('left')) > 0 ? withReturnTo(`${baseUrl}/login?${AGAIN}=1${prompt}`, returnTo) : null;
}

/** For the routes at which a sign-in ends. */
export function resuming<Context extends SsoContext>(
  finish: (context: Context) => Promise<void>,
): (context: Context) => Promise<void> {
  return async (context) => {
    try {
      await finish(context);
    } catch (error) {
      const isStale = error instanceof Refusal && STALE.includes(error.code) && !context.trace.test;
      const next = isStale && isPageLoad(context.request) ? await wayOn(context) : null;
      if (!isStale || next === null) throw error;
      await traceRefusal(context, error);
      context.response.redirect(303, next);
    }
  };
}
