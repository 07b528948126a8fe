/** Above this share of the room, only clients that hold little get more. */
const CROWDED = 3 / 4;
const LITTLE = 1 / 50;

/** Room that all clients share. One may use most of it, as an office behind one address must, but cannot fill it. */
export class FairShare {
  readonly #held = new Map<string, number>();
  #total = 0;

  constructor(private readonly room: number) {}

  /** Gives the function that frees the place, or null if there is none. A null client has no share of its own. */
  take(client: string | null): (() => void) | null {
    const held = client === null ? 0 : (this.#held.get(client) ?? 0);
    if (this.#total >= (held >= this.room * LITTLE ? this.room * CROWDED : this.room)) return null;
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
