// How far a provider's clock may differ from ours, in either protocol.
export const CLOCK_TOLERANCE_SECONDS = 120;
export const CLOCK_TOLERANCE_MILLISECONDS: number = CLOCK_TOLERANCE_SECONDS * 1000;

/**
 * The time at which the provider says it authenticated the person, in milliseconds. A time in the future is ignored,
 * because it would pass for a recent sign-in.
 */
export function authenticationTime(claimed: number, now: number): number | undefined {
  return claimed > 0 && claimed <= now + CLOCK_TOLERANCE_MILLISECONDS ? Math.floor(claimed) : undefined;
}
