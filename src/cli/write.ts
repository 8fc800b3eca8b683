import { type Diagnostic, InputError, messageOf, refuse } from "../logic/diagnostic.js";
import { replaceFile } from "../replace-file.js";

export function writeWhole(path: string, content: string): void {
  try {
    replaceFile(path, content);
  } catch (error) {
    refuse(`Cannot write ${path}: ${messageOf(error).replace(/, \w+ '.*$/, "")}.`);
  }
}

/** A file name that stays in its folder, whatever the text. */
export function fileNameOf(text: string): string {
  return text
    .replaceAll("/", ".")
    .replace(/[^\p{L}\p{N}_.$-]|^\./gu, "_")
    .slice(0, 100);
}

/** Why an output could not be written, if so. The others are still to be tried. */
export async function refusalsOf(work: () => unknown): Promise<readonly Diagnostic[]> {
  try {
    await work();
    return [];
  } catch (error) {
    return error instanceof InputError
      ? error.diagnostics
      : [{ message: `Cannot write an output: ${messageOf(error)}.` }];
  }
}
