import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** Workers share one compiled module, and with it the machine code. */
export async function compileZ3(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(await readFile(require.resolve("z3-solver/build/z3-built.wasm")));
}

export function z3PackageVersion(): string {
  return (require("z3-solver/package.json") as { version: string }).version;
}
