import { type Diagnostic, InputError } from "../../logic/diagnostic.js";
import { LimitError } from "../size-guard.js";

/** Abandons something whose errors are on record already. */
export class AlreadyReported extends Error {}

/** Collects errors, so that all are reported together. */
export class Errors {
  private readonly found = new Map<string, Diagnostic>();

  get all(): Diagnostic[] {
    return [...this.found.values()];
  }

  add(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics)
      this.found.set(JSON.stringify([diagnostic.location, diagnostic.message]), diagnostic);
  }

  /** The result of `work`, or nothing if it is refused. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof InputError && !(error instanceof LimitError)) this.add(error.diagnostics);
      else if (!(error instanceof AlreadyReported && this.found.size > 0)) throw error;
      return undefined;
    }
  }
}
