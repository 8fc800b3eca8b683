import type { Check } from "../../logic/model.js";

/** Which checks of constants and recursive functions the code being read has relied on. */
export class Reliance {
  private current = new Set<Check>();

  get soFar(): Check[] {
    return [...this.current];
  }

  note(checks: readonly Check[]): void {
    for (const check of checks) this.current.add(check);
  }

  /** Runs `work` with a record of its own. */
  of<T>(work: () => T): [result: T, relied: Check[]] {
    const outer = this.current;
    this.current = new Set();
    try {
      return [work(), this.soFar];
    } finally {
      this.current = outer;
    }
  }
}
