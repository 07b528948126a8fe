/** Once this fraction of the slots is in use, only clients that hold less than `LIGHT_CLIENT_FRACTION` get more. */
const BUSY_FRACTION = 3 / 4;
const LIGHT_CLIENT_FRACTION = 1 / 50;

/**
 * A fixed number of slots that all clients share. One client may take most of them, since a whole office can be behind
 * one IP address, but it cannot take them all and lock others out.
 */
export class FairShare {
  readonly #held = new Map<string, number>();
  #total = 0;

  constructor(private readonly capacity: number) {}

  /**
   * Takes a slot and returns the function that releases it, or returns null if the client may not have one. A null
   * client is limited only by the total capacity.
   */
  take(client: string | null): (() => void) | null {
    const held = client === null ? 0 : (this.#held.get(client) ?? 0);
    if (this.#total >= (held >= this.capacity * LIGHT_CLIENT_FRACTION ? this.capacity * BUSY_FRACTION : this.capacity))
      return null;
    this.#count(client, 1);
    return () => this.#count(client, -1);
  }

  #count(client: string | null, step: number): void {
    this.#total += step;
    if (client === null) return;
    const held = (this.#held.get(client) ?? 0) + step;
    if (held === 0) this.#held.delete(client);
    else this.#held.set(client, held);
  }
}
