import { readFileSync, realpathSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { pathWithin } from "./paths.js";

const ROOT = realpathSync(fileURLToPath(new URL("..", import.meta.url)));

/** A path inside the running package. */
export function packagePath(...parts: string[]): string {
  return join(ROOT, ...parts);
}

const STD = packagePath("src", "std");

/** What reports call a file of the package, wherever that is installed: `quorate/std/sets.ts`, `quorate/models/pbft.ts`. */
export function nameInPackage(file: string): string | undefined {
  const [inStd, inPackage] = [pathWithin(STD, file), pathWithin(ROOT, file)];
  if (inStd) return `quorate/std/${inStd}`;
  return inPackage && /^(models|proofs|dist)\//.test(inPackage) ? `quorate/${inPackage}` : undefined;
}

/** For a message from the compiler or from Node, which name files in full. */
export function withoutPackagePath(text: string): string {
  const names = [
    [STD, "std"],
    ...["dist", "models", "proofs", "node_modules"].map((name) => [packagePath(name), name]),
  ];
  return names.reduce(
    (rest, [path, name]) =>
      rest.replaceAll(path + sep, `quorate/${name}/`).replaceAll(`${path.replaceAll(sep, "/")}/`, `quorate/${name}/`),
    text,
  );
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string }).version;
}

/** Changes with any change to the compiled code. */
export function buildStamp(): string {
  return readFileSync(packagePath("dist", "stamp.txt"), "utf8");
}
