import { readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = realpathSync(fileURLToPath(new URL("..", import.meta.url)));

/** A path inside the running package. */
export function packagePath(...parts: string[]): string {
  return join(ROOT, ...parts);
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string }).version;
}

/** Changes with any change to the compiled code. */
export function buildStamp(): string {
  return readFileSync(packagePath("dist", "stamp.txt"), "utf8");
}
