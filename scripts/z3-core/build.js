// The core of Z3: its module, with a trap for the body of each function that is not in functions.txt. Nothing else differs.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";

export const PROFILE = new URL("functions.txt", import.meta.url);

const require = createRequire(import.meta.url);
const [PREAMBLE, CUSTOM_SECTION, CODE_SECTION] = [8, 0, 10];
/** No locals, `unreachable`, `end`. */
const TRAP = Buffer.of(0, 0x00, 0x0b);

const leb128 = (value) => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...leb128(value >> 7)]);
const sized = (bytes) => [Buffer.from(leb128(bytes.length)), bytes];

function reader(bytes) {
  let position = 0;
  const take = (length) => bytes.subarray(position, (position += length));
  const number = () => {
    const byte = bytes[position++];
    return byte < 0x80 ? byte : (byte & 0x7f) + 0x80 * number();
  };
  return { take, number, isDone: () => position >= bytes.length };
}

/** `kept` has indices of functions, among which the imported ones come first. */
export function coreOf(whole, kept) {
  const imported = WebAssembly.Module.imports(new WebAssembly.Module(whole)).filter(({ kind }) => kind === "function");
  const withTraps = (code) => {
    const { take, number } = reader(code);
    const bodies = Array.from({ length: number() }, () => take(number()));
    const chosen = bodies.flatMap((body, index) => sized(kept.has(imported.length + index) ? body : TRAP));
    return Buffer.concat([Buffer.from(leb128(bodies.length)), ...chosen]);
  };
  const { take, number, isDone } = reader(whole);
  const parts = [take(PREAMBLE)];
  while (!isDone()) {
    const [id, content] = [number(), take(number())];
    if (id !== CUSTOM_SECTION) parts.push(Buffer.of(id), ...sized(id === CODE_SECTION ? withTraps(content) : content));
  }
  return Buffer.concat(parts);
}

/** With another version of z3-solver than was profiled there is no core, and the whole of Z3 is used. */
export function writeCore(folder) {
  const [version, ...indices] = readFileSync(PROFILE, "utf8").trim().split(/\s+/);
  if (version !== require("z3-solver/package.json").version) return;
  const whole = readFileSync(require.resolve("z3-solver/build/z3-built.wasm"));
  writeFileSync(`${folder}/z3-core-${version}.wasm`, coreOf(whole, new Set(indices.map(Number))));
}
