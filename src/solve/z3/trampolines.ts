/**
 * Replacements, in WebAssembly, for the `invoke_*` imports of Emscripten's exception handling. Z3 makes every call
 * that may throw through one of them, so the stock JavaScript versions cost more than the solving itself.
 *
 * They call through Z3's function table, which exists only once Z3 has its imports. So there are two modules: `entries`
 * is imported by Z3 and jumps through a table of its own, which `catchers` fills in afterwards.
 */
type Bytes = number[];

const VALUE_TYPE: Record<string, number> = { i: 0x7f, j: 0x7e, f: 0x7d, d: 0x7c };
const ZERO_OF: Record<string, Bytes> = {
  v: [],
  i: [0x41, 0],
  j: [0x42, 0],
  f: [0x43, 0, 0, 0, 0],
  d: [0x44, 0, 0, 0, 0, 0, 0, 0, 0],
};
const SECTION = { type: 1, import: 2, function: 3, table: 4, export: 7, element: 9, code: 10 };
const OP = { if: 0x04, try: 0x06, rethrow: 0x09, end: 0x0b, call: 0x10, callIndirect: 0x11, catchAll: 0x19 };
const [LOCAL_GET, LOCAL_SET, I32_CONST, I32_EQZ, NO_RESULT, FUNCREF] = [0x20, 0x21, 0x41, 0x45, 0x40, 0x70];
const [FUNCTION, TABLE] = [0, 1];

/** LEB128 of a natural number, padded so that it reads the same signed and unsigned. */
function number(value: number): Bytes {
  return value < 0x40 ? [value] : [(value & 0x7f) | 0x80, ...number(value >> 7)];
}

const sized = (bytes: Bytes): Bytes => [...number(bytes.length), ...bytes];
const vector = (items: Bytes[]): Bytes => [...number(items.length), ...items.flat()];
const text = (value: string): Bytes => sized([...Buffer.from(value)]);
const section = (id: number, items: Bytes[]): Bytes => [id, ...sized(vector(items))];
const locals = (from: number, to: number): Bytes =>
  Array.from({ length: to - from }, (_, offset) => [LOCAL_GET, from + offset]).flat();

/** A signature is Emscripten's: one letter for the result, then one for each parameter. */
function functionType([result, ...parameters]: string): Bytes {
  const types = (letters: string[]): Bytes => vector(letters.map((letter) => [VALUE_TYPE[letter]]));
  return [0x60, ...types(parameters), ...types(result === "v" ? [] : [result])];
}

const withIndex = (signature: string): string => `${signature[0]}i${signature.slice(1)}`;

function assemble(...sections: Bytes[]): WebAssembly.Module {
  return new WebAssembly.Module(new Uint8Array([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(...sections)));
}

/** Exports `invoke_<signature>` for each signature, and the table `slots` that they jump through. */
export function entries(signatures: readonly string[]): WebAssembly.Module {
  const each = (make: (signature: string, index: Bytes) => Bytes): Bytes[] =>
    signatures.map((signature, index) => make(signature, number(index)));
  const jump = (signature: string, index: Bytes): Bytes =>
    sized([0, ...locals(0, signature.length), I32_CONST, ...index, OP.callIndirect, ...index, 0, OP.end]);
  return assemble(
    section(SECTION.type, signatures.map(withIndex).map(functionType)),
    section(
      SECTION.function,
      each((_, index) => index),
    ),
    section(SECTION.table, [[FUNCREF, 0, ...number(signatures.length)]]),
    section(SECTION.export, [
      [...text("slots"), TABLE, 0],
      ...each((signature, index) => [...text(`invoke_${signature}`), FUNCTION, ...index]),
    ]),
    section(SECTION.code, each(jump)),
  );
}

/**
 * Fills `slots` with functions that call into `functions`. When the call throws they ask `recover(stackPointer)`, and
 * throw on if it returns 0.
 */
export function catchers(signatures: readonly string[]): WebAssembly.Module {
  const total = signatures.length;
  const [stackSave, recover] = [0, 1];
  const imported = (name: string, description: Bytes): Bytes => [...text("env"), ...text(name), ...description];
  const body = (signature: string, index: number): Bytes => {
    const stackPointer = signature.length;
    return sized([
      ...vector([[1, VALUE_TYPE.i]]),
      ...[OP.call, stackSave, LOCAL_SET, stackPointer],
      ...[OP.try, VALUE_TYPE[signature[0]] ?? NO_RESULT],
      ...[...locals(1, signature.length), LOCAL_GET, 0, OP.callIndirect, ...number(total + index), 0],
      ...[OP.catchAll, LOCAL_GET, stackPointer, OP.call, recover, I32_EQZ, OP.if, NO_RESULT, OP.rethrow, 1, OP.end],
      ...[...ZERO_OF[signature[0]], OP.end, OP.end],
    ]);
  };
  return assemble(
    section(SECTION.type, [...signatures.map(withIndex), ...signatures, "i", "ii"].map(functionType)),
    section(SECTION.import, [
      imported("stackSave", [FUNCTION, ...number(2 * total)]),
      imported("recover", [FUNCTION, ...number(2 * total + 1)]),
      imported("functions", [TABLE, FUNCREF, 0, 0]),
      imported("slots", [TABLE, FUNCREF, 0, 0]),
    ]),
    section(
      SECTION.function,
      signatures.map((_, index) => number(index)),
    ),
    section(SECTION.element, [[2, 1, I32_CONST, 0, OP.end, 0, ...vector(signatures.map((_, i) => number(i + 2)))]]),
    section(SECTION.code, signatures.map(body)),
  );
}
