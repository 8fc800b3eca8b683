import { createContext, Script } from "node:vm";
import { InputError } from "../../../dist/logic/diagnostic.js";

const HANG_MILLISECONDS = 10_000;
const [context, call] = [createContext(), new Script("work()")];

/** The result of `work`, or the `InputError` that it threw. A test's own timeout could not stop a busy loop. */
export function resultOrRefusal(work, input) {
  try {
    return { result: call.runInContext(Object.assign(context, { work }), { timeout: HANG_MILLISECONDS }) };
  } catch (error) {
    if (error instanceof InputError) return { diagnostics: error.diagnostics };
    throw new Error(`${error} on this input:\n${input}`, { cause: error });
  }
}

/** Whether a diagnostic points into the text. */
export function isLocated({ message, location }, file, text) {
  const line = text.split("\n")[location?.line - 1];
  return (
    message !== "" &&
    location?.file === file &&
    line !== undefined &&
    location.column >= 1 &&
    location.column <= line.length + 1
  );
}
