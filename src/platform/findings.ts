/**
 * The result of checking a dependency, such as the database or Redis, at start-up or in `rolegate doctor`. Each problem
 * and warning is a sentence that says what to change.
 */
export interface Findings {
  readonly summary: string;
  /** Faults that stop Rolegate from working. */
  readonly problems: readonly string[];
  readonly warnings: readonly string[];
}

/** Throws if there are any problems. Otherwise returns the warnings. */
export function throwIfProblems({ problems, warnings }: Findings): readonly string[] {
  if (problems.length > 0) throw new Error(problems.join(' '));
  return warnings;
}
