// Counts the answers given to apps, for /metrics. They are plain numbers that are read at scrape time, so counting adds
// only an increment to each check.

export class Outcomes {
  allowed = 0;
  denied = 0;
  /** Requests refused with a 4xx, such as those with a wrong app key or a malformed body. */
  invalid = 0;
  failed = 0;

  decided(allowed: boolean): void {
    if (allowed) this.allowed++;
    else this.denied++;
  }

  refused(status: number): void {
    if (status >= 500) this.failed++;
    else this.invalid++;
  }
}

export type Counters = Readonly<Record<'check' | 'session' | 'forward_auth' | 'authzen', Outcomes>>;

export function createCounters(): Counters {
  return { check: new Outcomes(), session: new Outcomes(), forward_auth: new Outcomes(), authzen: new Outcomes() };
}
