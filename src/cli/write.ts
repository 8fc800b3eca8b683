import { existsSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import writeAtomically from "write-file-atomic";
import { messageOf, refuse } from "../logic/diagnostic.js";

/** A reader sees the old file or the new one, never a part. */
export function writeWhole(path: string, content: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    // Renaming over a device or a pipe would replace it.
    if (existsSync(path) && !statSync(path).isFile()) writeFileSync(path, content);
    else writeAtomically.sync(path, content, { fsync: false });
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
