import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The path of a program that some tests need. Without it they skip and say so, except where it is required. */
export function tool(name) {
  const path = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
  if (!path && process.env.QUORATE_REQUIRE_TOOLS) throw new Error(`${name} is required, and is not on PATH.`);
  if (!path) process.stderr.write(`SKIPPED: the tests that need ${name}, which is not on PATH.\n`);
  return path;
}
