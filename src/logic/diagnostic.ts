/** Lines and columns count from 1. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** An error or a warning. */
export interface Diagnostic {
  readonly message: string;
  readonly location?: Location;
  /** What to write or do instead. */
  readonly hint?: string;
}

/** Input that cannot be accepted. It reaches the user as its diagnostics, never as a stack trace. */
export class InputError extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map((diagnostic) => diagnostic.message).join("\n"));
  }
}

export function refuse(message: string, location?: Location, hint?: string): never {
  throw new InputError([{ message, location, hint }]);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}
