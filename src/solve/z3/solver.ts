import { BOOL, type Sort } from "../../logic/sort.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import type { Term } from "../../logic/term.js";
import type { GroundModel, GroundSolver } from "../instantiate/ground-solver.js";
import type { Context } from "./context.js";
import type { Pointer } from "./runtime.js";

export interface Limits {
  /** Z3's `rlimit` for each check, which unlike time is the same on every run. */
  readonly resources: number;
  readonly seed: number;
}

function newSolver({ runtime, pointer: z3 }: Context, { resources, seed }: Limits): Pointer {
  const { api } = runtime;
  const solver = api.mk_simple_solver(z3);
  api.solver_inc_ref(z3, solver);
  const settings = api.mk_params(z3);
  api.params_inc_ref(z3, settings);
  const symbol = (name: string): Pointer => api.mk_string_symbol(z3, runtime.strings(name)[0]);
  api.params_set_uint(z3, settings, symbol("rlimit"), Math.min(resources, 2 ** 31));
  api.params_set_uint(z3, settings, symbol("random_seed"), seed);
  api.solver_set_params(z3, solver, settings);
  api.params_dec_ref(z3, settings);
  return solver;
}

/** One Z3 solver. */
export class Solver implements GroundSolver {
  private readonly pointer: Pointer;
  private readonly labels = new Map<number, Pointer>();
  /** The flag of each present choice, and those that come after it. */
  private readonly preferences = new Map<Pointer, readonly Term[]>();
  private readonly key: string;

  constructor(
    private readonly context: Context,
    limits: Limits,
    private reusable = false,
  ) {
    this.key = `${limits.resources} ${limits.seed}`;
    this.pointer = (reusable && context.spareSolvers.get(this.key)) || newSolver(context, limits);
    if (!reusable) return;
    context.spareSolvers.delete(this.key);
    context.runtime.api.solver_push(context.pointer, this.pointer);
    context.assertNoError();
  }

  assert(formula: Term, label?: number): void {
    if (label !== undefined && !this.labels.has(label)) this.labels.set(label, this.context.freshConstant(BOOL));
    this.assertUnder(label === undefined ? undefined : this.labels.get(label), formula);
  }

  private assertUnder(flag: Pointer | undefined, formula: Term): void {
    const { context } = this;
    const { api } = context.runtime;
    const asserted = context.term(formula);
    api.solver_assert(
      context.pointer,
      this.pointer,
      flag === undefined ? asserted : api.mk_implies(context.pointer, flag, asserted),
    );
    context.assertNoError();
  }

  prefer(choices: readonly Term[]): void {
    if (choices.length === 0) return;
    const flag = this.context.freshConstant(BOOL);
    this.assertUnder(flag, choices[0]);
    this.preferences.set(flag, choices.slice(1));
  }

  check(): "sat" | "unsat" | "unknown" {
    for (;;) {
      const answer = this.checkAssuming([...this.labels.values(), ...this.preferences.keys()]);
      if (answer !== "unsat" || this.preferences.size === 0) return answer;
      const core = this.core();
      const blamed = [...this.preferences].findLast(([flag]) => core.has(flag));
      if (!blamed) return answer;
      this.preferences.delete(blamed[0]);
      this.prefer(blamed[1]);
    }
  }

  private core(): Set<Pointer> {
    const { runtime, pointer: z3 } = this.context;
    const vector = runtime.api.solver_get_unsat_core(z3, this.pointer);
    this.context.assertNoError();
    return new Set(this.context.items(vector));
  }

  private checkAssuming(flags: readonly Pointer[]): "sat" | "unsat" | "unknown" {
    const { runtime, pointer: z3 } = this.context;
    const answer = runtime.api.solver_check_assumptions(z3, this.pointer, flags.length, runtime.array(flags));
    if (runtime.api.get_error_code(z3) === 0 && answer !== 0) return answer === 1 ? "sat" : "unsat";
    this.reusable = false;
    return "unknown";
  }

  usedLabels(): number[] {
    const core = this.core();
    return [...this.labels].flatMap(([label, constant]) => (core.has(constant) ? [label] : []));
  }

  withModel<T>(read: (model: Z3Model) => T): T {
    const { runtime, pointer: z3 } = this.context;
    const model = runtime.api.solver_get_model(z3, this.pointer);
    this.context.assertNoError();
    runtime.api.model_inc_ref(z3, model);
    const result = read(new Z3Model(this.context, model));
    runtime.api.model_dec_ref(z3, model);
    return result;
  }

  dispose(): void {
    const { context } = this;
    if (!this.reusable || context.spareSolvers.has(this.key)) {
      context.runtime.api.solver_dec_ref(context.pointer, this.pointer);
      return;
    }
    context.runtime.api.solver_pop(context.pointer, this.pointer, 1);
    context.assertNoError();
    context.spareSolvers.set(this.key, this.pointer);
  }
}

export class Z3Model implements GroundModel {
  constructor(
    readonly context: Context,
    private readonly pointer: Pointer,
  ) {}

  entries(symbol: LogicSymbol, onlyTrue: boolean, visit: (keys: Pointer[], value: Pointer) => void): void {
    const { runtime, pointer: z3 } = this.context;
    const { api } = runtime;
    const declaration = this.context.declaration(symbol);
    const keys = symbol.parameters.map(() => 0);
    if (keys.length === 0) {
      const value = api.model_get_const_interp(z3, this.pointer, declaration);
      if (value && (!onlyTrue || value === this.context.true)) visit(keys, value);
      return;
    }
    const table = api.model_get_func_interp(z3, this.pointer, declaration);
    if (!table) return;
    api.func_interp_inc_ref(z3, table);
    for (let row = 0, rows = api.func_interp_get_num_entries(z3, table); row < rows; row++) {
      // The context keeps its latest object alive, which is long enough.
      const entry = api.func_interp_get_entry(z3, table, row);
      const value = api.func_entry_get_value(z3, entry);
      if (onlyTrue && value !== this.context.true) continue;
      for (let index = 0; index < keys.length; index++) keys[index] = api.func_entry_get_arg(z3, entry, index);
      visit(keys, value);
    }
    api.func_interp_dec_ref(z3, table);
  }

  /** The elements of an uninterpreted sort; none if the model does not mention it. */
  universe(sort: Sort): Pointer[] {
    const { runtime, pointer: z3 } = this.context;
    const wanted = this.context.sort(sort);
    for (let index = runtime.api.model_get_num_sorts(z3, this.pointer) - 1; index >= 0; index--) {
      if (runtime.api.model_get_sort(z3, this.pointer, index) !== wanted) continue;
      return this.context.items(runtime.api.model_get_sort_universe(z3, this.pointer, wanted));
    }
    return [];
  }

  valueAt(symbol: LogicSymbol, keys: readonly Pointer[]): Pointer {
    const { runtime, pointer: z3 } = this.context;
    const declaration = this.context.declaration(symbol);
    const term = runtime.api.mk_app(z3, declaration, keys.length, runtime.array(keys));
    const result = runtime.array([0]);
    runtime.api.model_eval(z3, this.pointer, term, 1, result);
    return runtime.readPointer(result);
  }
}
