/** The run-time value of every function of the language. */
export function notExecuted(): never {
  throw new Error("A Quorate model is read by `verify`, and is never executed.");
}
