import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";

const require = createRequire(import.meta.url);

/** Workers share one compiled module, and with it the machine code. */
export async function compileZ3(): Promise<WebAssembly.Module> {
  const bytes = readFileSync(require.resolve("z3-solver/build/z3-built.wasm"));
  // Most of Z3 never runs, and validating all of it up front takes a fifth of a small proof's time.
  setFlagsFromString("--wasm-lazy-validation");
  try {
    return new WebAssembly.Module(bytes);
  } finally {
    setFlagsFromString("--no-wasm-lazy-validation");
  }
}

export function z3PackageVersion(): string {
  return (require("z3-solver/package.json") as { version: string }).version;
}
