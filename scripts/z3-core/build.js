// The core of Z3: its module, with a trap for the body of each function that is not in functions.txt. Nothing else differs.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { PREAMBLE, reader, sectionsIn, wholeZ3 } from "./wasm.js";

export const PROFILE = new URL("functions.txt", import.meta.url);

const require = createRequire(import.meta.url);
const [CUSTOM_SECTION, CODE_SECTION] = [0, 10];
/** No locals, `unreachable`, `end`. */
const TRAP = Buffer.of(0, 0x00, 0x0b);

const leb128 = (value) => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...leb128(value >> 7)]);
const sized = (bytes) => [Buffer.from(leb128(bytes.length)), bytes];

/** `kept` has indices of functions, among which the imported ones come first. */
export function coreOf(whole, kept) {
  const imported = WebAssembly.Module.imports(new WebAssembly.Module(whole)).filter(({ kind }) => kind === "function");
  const withTraps = (code) => {
    const { take, number } = reader(code);
    const bodies = Array.from({ length: number() }, () => take(number()));
    const chosen = bodies.flatMap((body, index) => sized(kept.has(imported.length + index) ? body : TRAP));
    return Buffer.concat([Buffer.from(leb128(bodies.length)), ...chosen]);
  };
  const sections = sectionsIn(whole.subarray(PREAMBLE))
    .filter(([id]) => id !== CUSTOM_SECTION)
    .flatMap(([id, content]) => [Buffer.of(id), ...sized(id === CODE_SECTION ? withTraps(content) : content)]);
  return Buffer.concat([whole.subarray(0, PREAMBLE), ...sections]);
}

/** With another version of z3-solver than was profiled there is no core, and the whole of Z3 is used. */
export function writeCore(folder) {
  const [version, ...indices] = readFileSync(PROFILE, "utf8").trim().split(/\s+/);
  if (version !== require("z3-solver/package.json").version) return;
  writeFileSync(`${folder}/z3-core-${version}.wasm`, coreOf(wholeZ3(), new Set(indices.map(Number))));
}
