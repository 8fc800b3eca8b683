import { TRUE } from "../logic/build.js";
import type { Sequent, Verdict } from "../logic/query.js";

/** A goal that is true as it stands, or is one of its hypotheses, needs no solver. */
export function trivially({ hypotheses, goal }: Sequent): Verdict | undefined {
  const position = hypotheses.findIndex(({ formula }) => formula === goal);
  if (goal !== TRUE && position < 0) return undefined;
  return { answer: "valid", engine: "trivial", used: goal === TRUE ? [] : [position] };
}
