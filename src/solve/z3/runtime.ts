import { createRequire } from "node:module";
import { runPrecompiled } from "../../precompiled.js";
import { z3PackageVersion } from "./binary.js";
import { catchers, entries } from "./trampolines.js";

export type Pointer = number;
type Native = (...args: number[]) => number;

/** The part of Z3's C API that is used, without the `Z3_` prefix. */
// prettier-ignore
export const FUNCTIONS = [
  "global_param_set", "mk_config", "del_config", "mk_context", "del_context", "get_error_code", "get_error_msg", "mk_string_symbol",
  "mk_bool_sort", "mk_int_sort", "mk_uninterpreted_sort", "mk_func_decl", "mk_app", "mk_const",
  "mk_true", "mk_false", "mk_numeral", "mk_not", "mk_and", "mk_or", "mk_implies", "mk_eq", "mk_ite", "mk_le",
  "mk_add", "mk_sub", "mk_mul", "mk_div", "mk_mod", "mk_forall_const", "mk_exists_const", "mk_params",
  "params_inc_ref", "params_dec_ref", "params_set_uint", "mk_simple_solver", "solver_inc_ref", "solver_dec_ref",
  "solver_set_params", "solver_push", "solver_pop", "solver_assert", "solver_check_assumptions", "solver_get_unsat_core", "solver_get_model",
  "ast_vector_inc_ref", "ast_vector_dec_ref", "ast_vector_size", "ast_vector_get", "model_inc_ref", "model_dec_ref",
  "model_eval", "model_get_const_interp", "model_get_func_interp", "model_get_num_sorts", "model_get_sort",
  "model_get_sort_universe", "func_interp_inc_ref", "func_interp_dec_ref", "func_interp_get_num_entries",
  "func_interp_get_entry", "func_entry_get_value", "func_entry_get_arg", "is_numeral_ast", "get_full_version", "get_numeral_string",
] as const;

interface Emscripten {
  readonly HEAPU8: Uint8Array;
  readonly HEAPU32: Uint32Array;
  readonly _malloc: Native;
  readonly _set_noop_error_handler: Native;
  readonly UTF8ToString: (pointer: Pointer) => string;
  readonly [native: `_Z3_${string}`]: Native;
}

export interface Runtime {
  readonly api: Record<(typeof FUNCTIONS)[number], Native>;
  /** Whether the stock exception glue was replaced. */
  readonly lean: boolean;
  newContext(): Pointer;
  /** These copy into a scratch buffer, which the next of them overwrites. */
  array(pointers: readonly Pointer[]): Pointer;
  strings(...texts: string[]): Pointer[];
  readString(pointer: Pointer): string;
  readPointer(pointer: Pointer): Pointer;
}

const THROWING_IMPORTS = ["__cxa_throw", "__cxa_rethrow", "__resumeException"];
const NEEDED_EXPORTS = ["emscripten_stack_get_current", "_emscripten_stack_restore", "setThrew", "Z3_mk_app"];

/** Throws, with nothing changed, if this build of Z3 or this Node does not fit the trampolines. */
function instantiateLean(binary: WebAssembly.Module, imports: WebAssembly.Imports): WebAssembly.Instance {
  const stock = imports.env as Record<string, Native>;
  const signatures = Object.keys(stock).flatMap((name) => /^invoke_([vijfd]+)$/.exec(name)?.[1] ?? []);
  const { slots, ...invokers } = new WebAssembly.Instance(entries(signatures)).exports;
  let throwing = false;
  const env: WebAssembly.ModuleImports = { ...stock, ...invokers };
  for (const name of THROWING_IMPORTS) {
    if (!(name in stock)) throw new Error(`z3-solver no longer imports ${name}`);
    env[name] = (...args: number[]): number => {
      throwing = true;
      return stock[name](...args);
    };
  }
  const instance = new WebAssembly.Instance(binary, { ...imports, env });
  const natives = instance.exports as Record<string, Native>;
  for (const name of NEEDED_EXPORTS) if (!natives[name]) throw new Error(`z3-solver no longer exports ${name}`);
  // Only a C++ exception is for Z3 to handle. An abort must reach us.
  const recover = (stackPointer: number): number => {
    if (!throwing) return 0;
    throwing = false;
    natives._emscripten_stack_restore(stackPointer);
    natives.setThrew(1, 0);
    return 1;
  };
  const functions = instance.exports.__indirect_function_table;
  new WebAssembly.Instance(catchers(signatures), {
    env: { stackSave: natives.emscripten_stack_get_current, recover, functions, slots },
  });
  return instance;
}

/** Emscripten's JavaScript for Z3, and the name of its bytecode. */
export const glue = (): [file: string, name: string] => [
  createRequire(import.meta.url).resolve("z3-solver/build/z3-built.js"),
  `z3-${z3PackageVersion()}`,
];

export async function startZ3(
  compiled: WebAssembly.Module | Promise<WebAssembly.Module>,
  { lean = true } = {},
): Promise<Runtime> {
  const start = runPrecompiled(...glue()) as (hooks: object) => Promise<Emscripten>;
  let natives: Record<string, Native> | undefined;
  const instantiate = (binary: WebAssembly.Module, imports: WebAssembly.Imports): WebAssembly.Instance => {
    try {
      const instance = lean ? instantiateLean(binary, imports) : undefined;
      natives = instance?.exports as Record<string, Native> | undefined;
      if (instance) return instance;
    } catch {
      // The stock glue is slower, and otherwise the same.
    }
    return new WebAssembly.Instance(binary, imports);
  };
  // The glue sets itself up while the module may still be on its way.
  const emscripten = await new Promise<Emscripten>((resolve, reject) => {
    const instantiateWasm = (imports: WebAssembly.Imports, receive: (...made: unknown[]) => unknown): object => {
      Promise.resolve(compiled)
        .then((binary) => receive(instantiate(binary, imports), binary))
        .catch(reject);
      return {};
    };
    start({ print: () => {}, printErr: () => {}, instantiateWasm }).then(resolve, reject);
  });
  const api = Object.fromEntries(
    FUNCTIONS.map((name) => [name, natives?.[`Z3_${name}`] ?? emscripten[`_Z3_${name}`]]),
  ) as Runtime["api"];

  let [buffer, capacity] = [0, 0];
  const scratch = (bytes: number): Pointer => {
    if (bytes > capacity) buffer = emscripten._malloc((capacity = 2 * bytes + 4096));
    return buffer >>> 0;
  };
  const runtime: Runtime = {
    api,
    lean: natives !== undefined,
    newContext() {
      const config = api.mk_config();
      const context = api.mk_context(config);
      api.del_config(config);
      emscripten._set_noop_error_handler(context);
      return context;
    },
    array(pointers) {
      const address = scratch(4 * pointers.length + 4);
      emscripten.HEAPU32.set(pointers, address / 4);
      return address;
    },
    strings(...texts) {
      const bytes = Buffer.from(texts.map((text) => `${text}\0`).join(""), "latin1");
      let address = scratch(bytes.length);
      emscripten.HEAPU8.set(bytes, address);
      return texts.map((text) => (address += text.length + 1) - text.length - 1);
    },
    readString: (pointer) => emscripten.UTF8ToString(pointer),
    readPointer: (pointer) => emscripten.HEAPU32[pointer >>> 2],
  };
  // Compacted models fold table entries into expressions, which the instantiating engine cannot read.
  api.global_param_set(...runtime.strings("model.compact", "false"));
  return runtime;
}
