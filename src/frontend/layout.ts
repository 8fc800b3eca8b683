/** Where models and proofs lie. */
import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";

/** The real path of a file, or "" if there is none. */
export function probe(path: string): string {
  try {
    return statSync(path).isFile() ? realpathSync(path) : "";
  } catch {
    return "";
  }
}

export interface Place {
  readonly side: "models" | "proofs";
  /** The path of the same name on the other side. */
  readonly counterpart: string;
}

/** The nearest folder named `models` or `proofs` decides. A distant one counts only if the other is beside it. */
export function placeOf(file: string): Place | undefined {
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    const side = basename(folder);
    if (side !== "models" && side !== "proofs") continue;
    const other = join(dirname(folder), side === "models" ? "proofs" : "models");
    return folder === dirname(file) || existsSync(other)
      ? { side, counterpart: join(other, relative(folder, file)) }
      : undefined;
  }
  return undefined;
}

export const hasSourceExtension = (path: string): boolean => /\.(m?ts|pyv)$/i.test(path);
