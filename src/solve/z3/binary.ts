import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** Workers share one compiled module, and with it the machine code. */
export async function compileZ3(): Promise<WebAssembly.Module> {
  // Read at once: the main thread is about to be busy, and compiling goes on without it.
  return WebAssembly.compile(readFileSync(require.resolve("z3-solver/build/z3-built.wasm")));
}

export function z3PackageVersion(): string {
  return (require("z3-solver/package.json") as { version: string }).version;
}
