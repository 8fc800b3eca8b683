import { closeSync, openSync, readFileSync, readSync } from "node:fs";
import { createRequire } from "node:module";
import { packagePath } from "../../package.js";
import { isTuned, withFlag } from "../threads/tuning.js";

const require = createRequire(import.meta.url);

const [PREAMBLE, LONGEST_HEADER, DATA_SECTION] = [8, 6, 11];

/** A module up to its last standard section. The names that follow are a seventh of it, and each byte is copied twice. */
function withoutNames(path: string): Uint8Array<ArrayBuffer> {
  const file = openSync(path, "r");
  try {
    const read = (position: number, length: number): Uint8Array<ArrayBuffer> => {
      const bytes = Buffer.allocUnsafeSlow(length);
      return bytes.subarray(0, readSync(file, bytes, 0, length, position));
    };
    let end = PREAMBLE;
    for (let id = 0; id !== DATA_SECTION;) {
      const [first, ...rest] = read(end, LONGEST_HEADER);
      if (first === undefined) break;
      const digits = rest.slice(0, rest.findIndex((byte) => byte < 0x80) + 1);
      [id, end] = [first, end + 1 + digits.length + digits.reduceRight((size, byte) => 0x80 * size + (byte & 0x7f), 0)];
    }
    return read(0, end);
  } finally {
    closeSync(file);
  }
}

function compile(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  // Most of Z3 never runs, and validating all of it up front takes a fifth of a small proof's time.
  return withFlag("wasm-lazy-validation", () => new WebAssembly.Module(bytes));
}

/** Workers share one compiled module, and with it the machine code. */
export async function compileZ3(): Promise<WebAssembly.Module> {
  return compile(withoutNames(require.resolve("z3-solver/build/z3-built.wasm")));
}

/**
 * The core is Z3 with a trap in place of each function that is hardly ever called, which leaves a fifth to load. Up to a
 * trap it does exactly what Z3 does. The build makes it, for one version of z3-solver.
 */
export async function compileCore(): Promise<WebAssembly.Module> {
  try {
    const bytes = readFileSync(packagePath("dist", `z3-core-${z3PackageVersion()}.wasm`));
    // Its hints name the functions that any proof calls. Together they compile in a third of the time.
    return isTuned() ? withFlag("experimental-wasm-compilation-hints", () => compile(bytes)) : compile(bytes);
  } catch {
    return compileZ3();
  }
}

export function z3PackageVersion(): string {
  return (require("z3-solver/package.json") as { version: string }).version;
}
