import { type Diagnostic, type Location, InputError, refuse } from "../logic/diagnostic.js";
import { LIMITS } from "../logic/limits.js";
import { makingAtMost, type Term, termsMade } from "../logic/term.js";

/** A limit was passed. Unlike other errors, it ends the reading of the model. */
export class LimitError extends InputError {
  constructor(diagnostic: Diagnostic) {
    super([diagnostic]);
  }
}

/** The backstop for work that no guard looks into. It allows more, so that a guard with a better place speaks first. */
export function withinSizeLimit<T>(location: Location, work: () => T): T {
  const message = `The model is too large once its updates are substituted: the limit is ${LIMITS.inlinedSize} expressions.`;
  return makingAtMost(1.5 * LIMITS.inlinedSize, work, () =>
    refuse(message, location, "Split the model, or search fewer steps."),
  );
}

/** Stops the inlining of one model before it exhausts time, memory or the stack. */
export class SizeGuard {
  private readonly termsAtStart = termsMade();
  private steps = 0;

  step(where: () => Location): void {
    if (++this.steps > LIMITS.inlinedSize || termsMade() - this.termsAtStart > LIMITS.inlinedSize) {
      throw new LimitError({
        message: `The model is too large once its helpers are inlined: the limit is ${LIMITS.inlinedSize} expressions.`,
        location: where(),
        hint: "Look for a chain of helpers or updates that each use the one before more than once.",
      });
    }
  }

  admit(term: Term, where: () => Location): Term {
    this.step(where);
    if (term.height <= LIMITS.formulaHeight) return term;
    throw new LimitError({
      message: `This formula is nested more than ${LIMITS.formulaHeight} deep once helpers and updates are inlined.`,
      location: where(),
      hint: "Split the action into smaller ones.",
    });
  }
}
