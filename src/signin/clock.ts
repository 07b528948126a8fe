// How far a provider's clock is believed, in either protocol.
export const CLOCK_TOLERANCE_SECONDS = 120;
export const CLOCK_TOLERANCE_MILLISECONDS: number = CLOCK_TOLERANCE_SECONDS * 1000;

/** In milliseconds. A time that is still to come would pass for a fresh sign-in, so it counts as none. */
export function authenticationTime(claimed: number, now: number): number | undefined {
  return claimed > 0 && claimed <= now + CLOCK_TOLERANCE_MILLISECONDS ? Math.floor(claimed) : undefined;
}
