/** What a run could not read, and so cannot vouch for as a baseline. */
import type { DiagnosticReport, Report } from "./schema.js";
import { place } from "./wording.js";

export interface Gap {
  /** Missing if it may be any model. */
  readonly model?: string;
  readonly reason: string;
  /** There is no baseline at all. */
  readonly isFatal?: boolean;
}

export function statement({ message, location }: DiagnosticReport): string {
  return location ? `${place(location)}: ${message}` : message;
}

export function gapsIn({ unread, errors, models }: Report): Gap[] {
  if (unread) {
    return unread.flatMap(({ name, cause, reason }): Gap[] =>
      cause === "absent" ? [] : [cause === "refused" ? { model: name, reason } : { reason, isFatal: true }],
    );
  }
  // The run ended early, or is of the first release. Beside models, an error with no place is one of writing an output.
  const error = errors.find(({ location }) => location !== null || models.length === 0);
  return error ? [{ reason: statement(error) }] : [];
}
