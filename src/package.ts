import { readFileSync, realpathSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = realpathSync(fileURLToPath(new URL("..", import.meta.url)));

/** A path inside the running package. */
export function packagePath(...parts: string[]): string {
  return join(ROOT, ...parts);
}

/** What reports call the package's folder, wherever it is installed. */
export const PACKAGE_NAME = "quorate";

/** For a message from the compiler or from Node, which name files in full. */
export function withoutPackagePath(text: string): string {
  return ["dist", "src", "node_modules"]
    .flatMap((folder) =>
      [packagePath(folder, sep), packagePath(folder, sep).replaceAll(sep, "/")].map((path) => [path, folder]),
    )
    .reduce((rest, [path, folder]) => rest.replaceAll(path, `${PACKAGE_NAME}/${folder}/`), text);
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string }).version;
}

/** Changes with any change to the compiled code. */
export function buildStamp(): string {
  return readFileSync(packagePath("dist", "stamp.txt"), "utf8");
}
