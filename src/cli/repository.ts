import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";

/** Turns a report's paths into paths from the root of the Git repository, or from here if there is none. */
export function repositoryPath(): (file: string) => string {
  let root = process.cwd();
  while (!existsSync(join(root, ".git")) && root !== dirname(root)) root = dirname(root);
  const base = existsSync(join(root, ".git")) ? root : process.cwd();
  const isOfPackage = (file: string): boolean => /^quorate\/(std|models|proofs|dist)\//.test(file) && !existsSync(file);
  return (file) => (isOfPackage(file) ? file : relative(base, resolve(file)).replaceAll("\\", "/"));
}
